#!/usr/bin/env bash
# Each machine's basics library: cards, numbers, lines and faults.
source tests/support/shell.sh

# run MACHINE SOURCE DECK [OPTION...]: what is printed, without the blanks that end a line.
run() {
    local reader=CR
    [[ $1 != b5[05]00 ]] || reader=CRA
    corelift run -q -m "$1" "$2" --attach "$reader=$3" "${@:4}" 2>messages | sed 's/ *$//'
}

# The last card's second number ends in column 80.
printf '%s\n' '12 30' 'A=1000,B=-58' '5 -12' '' '7' '0 - 9' '-0 100000' '4095 -131071' \
    "1$(printf '%79s' 2009)" >deck
printf 'THE SUM IS %s\n' 42 942 -7 0 7 9 100000 -126976 2010 >sums
sed /MACHINE/d "$root/examples/b5500/cards.asm" >b5000.asm
run b5000 b5000.asm deck | diff - sums
for machine in b5500 b7700 b1900 ibm7030 cdc-pp; do
    for engine in interp eager; do
        run $machine "$root/examples/$machine/cards.asm" deck --engine $engine | diff - sums
    done
done

# Each program lists a card, prints a number from the next, overfills a line with that number, and
# reports fault 7 in the middle of another.
cat >b5500.asm <<'END'
        INCLUDE "basics.inc"
        VAR  n
DO      MACRO routine
        MKS
        OPDC routine
        ENDM
        DO   read_card
        DO   print_card
        DO   read_card
        DO   read_number
        STD  n
        REPEAT 30
        MKS
        OPDC n
        OPDC put_number
        ENDR
        DO   print_line
        DO   print_line
        PUT_TEXT "SO FAR"
        MKS
        LITC 7
        OPDC report_fault
END
cat >b7700.asm <<'END'
        INCLUDE "basics.inc"
        VAR  n
DO      MACRO routine
        MKST
        NAMC routine
        ENTR
        ENDM
        DO   read_card
        DO   print_card
        DO   read_card
        DO   read_number
        STOD n
        REPEAT 30
        MKST
        NAMC put_number
        VALC n
        ENTR
        ENDR
        DO   print_line
        DO   print_line
        PUT_TEXT "SO FAR"
        MKST
        NAMC report_fault
        PUSH 7
        ENTR
END
cat >b1900.asm <<'END'
        INCLUDE "basics.inc"
        CALL READ-CARD
        CALL PRINT-CARD
        CALL READ-CARD
        CALL READ-NUMBER
        MOVE X TO S1A
        REPEAT 30
        MOVE S1A TO X
        CALL PUT-NUMBER
        ENDR
        CALL PRINT-LINE
        CALL PRINT-LINE
        PUT-TEXT "SO FAR"
        MOVE 7 TO X
        CALL REPORT-FAULT
END
cat >ibm7030.asm <<'END'
        INCLUDE "basics.inc"
        SIC,$X15; B,READCARD
        SIC,$X15; B,PRINTCARD
        SIC,$X15; B,READCARD
        SIC,$X15; B,READNUMBER
        ST,N
        REPEAT 30
        L,N
        SIC,$X15; B,PUTNUMBER
        ENDR
        SIC,$X15; B,PRINTLINE
        SIC,$X15; B,PRINTLINE
        PUTTEXT "SO FAR"
        LI(BU,8),7
        SIC,$X15; B,REPORTFAULT
N       DD(B,49,1),0
END
cat >cdc-pp.asm <<'END'
*CALL BASICS
          RJM    READCARD
          RJM    PRCARD
          RJM    READCARD
          RJM    READNUM
          STM    LOAD+1
          SHN    -12
          RAM    LOAD
          LDN    30
          STD    1
LOAD      LDC    0
          RJM    PUTNUM
          SOD    1
          NJN    LOAD
          RJM    PRLINE
          RJM    PRLINE
          LDC    TEXT
          RJM    PUTTEXT
          LDN    7
          RJM    FAULT
TEXT      DIS    ,*SO FAR*
END
# shellcheck disable=SC2016 # The dollar sign is punched on the card.
card='THE QUICK BROWN FOX JUMPS OVER A LAZY DOG 0123456789 (+-*/=$,.)                Z'
for pair in b5500:-549755813887 b7700:-549755813887 b1900:-8388607 ibm7030:-281474976710655 \
    cdc-pp:-131071; do
    machine=${pair%%:*} number=${pair#*:}
    printf '%s\n' "$card" "$number" >deck
    line=$(for _ in {1..30}; do printf %s "$number"; done)
    run "$machine" "$machine.asm" deck | diff - <(printf '%s\n' "$card" "${line:0:120}" '' 'SO FAR' 'FAULT 7')
done

# fault MACHINE MESSAGE LINE...: the lines, which have a label `here`, print the message with its address.
fault() {
    printf '%s\n' '   INCLUDE "basics.inc"' "${@:3}" >fault.asm
    local place
    place=$(corelift asm -m "$1" fault.asm | sed -n 's/^symbol here //Ip')
    same "$(run "$1" fault.asm deck)" "FAULT ${2/@/$place}"
}
fault b5500 'DIVIDE BY ZERO AT @' ' LITC 1' ' LITC 0' ' ALIGN' 'here: DIV' ' HALT'
fault b5500 'INVALID INDEX AT @' ' ARRAY a[3]' 'here: NOP' ' NOP' ' LITC 3' ' OPDC a' ' HALT'
fault b7700 'DIVIDE BY ZERO AT @' ' ONE' ' ZERO' ' ALIGN' 'here: DIVD' ' STOP'
fault b7700 'INVALID INDEX AT @' ' ARRAY a[3]' ' PUSH 3' ' ALIGN' 'here: VALC a' ' STOP'
fault ibm7030 'ZD (ZERO DIVISOR) BEFORE @.00' '   LI(BU,8),1' '   CNOP' '   /I(BU,8),0' 'HERE BEW,$'

# Endless recursion, and a program with no end.
printf '%s\n' ' INCLUDE "basics.inc"' ' MKS' ' OPDC p' ' PROC p' ' MKS' ' OPDC p' ' ENDP' >fault.asm
status 3 'FAULT STACK OVERFLOW' run b5500 fault.asm deck
printf '%s\n' ' INCLUDE "basics.inc"' ' MKST' ' NAMC p' ' ENTR' ' PROC p' ' MKST' ' NAMC p' ' ENTR' ' ENDP' >fault.asm
status 3 'FAULT STACK OVERFLOW' run b7700 fault.asm deck
printf '%s\n' '   INCLUDE "basics.inc"' '   LI(BU,8),1' >fault.asm
status 3 'FAULT AD (ADDRESS INVALID)' run ibm7030 fault.asm deck

#!/usr/bin/env bash
# Warnings, the log of transfers, and what is said of a run's end.
source tests/support/shell.sh

# warns MACHINE 'LINE|...' TEXT...: every engine gives the same warnings, which hold those texts,
# and the run is the same without them.
warns() {
    { echo "        MACHINE $1"; tr '|' '\n' <<<"$2" | sed 's/^ /        /'; } >p.asm
    shift 2
    local run=(corelift run p.asm -q --max-steps 2000)
    "${run[@]}" --no-warnings --report plain.json >/dev/null 2>plain || true
    same "$(grep -c warning plain || true)" 0
    for engine in interp jit eager; do
        "${run[@]}" --engine $engine --report r.json >/dev/null 2>$engine || true
        diff interp $engine >&2
        same "$(grep '"state"' r.json)" "$(grep '"state"' plain.json)"
    done
    for text; do
        [[ $(grep -cF -- "$text" interp) == 1 ]] || { echo "not once: $text"; cat interp; exit 1; } >&2
    done
    [[ $# != 0 ]] || same "$(cat interp)" ""
}

index=' ARRAY a[4]|again: LITC 9| OPDC a| DEL| DEL| LITC 1| LITC 0| DIV| DEL| GOTO again'
warns b5500 "$index" 'invalid index; in control state' 'p.asm:4: OPDC a' 'divide by zero' 'p.asm:9: DIV'
warns b5500 " REG NCSF, 1|$index" 'invalid index; its interrupt cell holds no handler' 'p.asm:5: OPDC a'
warns b5500 " REG NCSF, 1|$index| ORG 0o71| HALT"
warns b5500 ' VAR x| LITC 1| STD x' 'run into empty memory' 'before it is p.asm:4: STD x'
warns b7700 ' INCLUDE "supervisor.inc"| CALL begin| ENTR| ARRAY a[4]| PUSH 9| VALC a| STOP' \
    "invalid index; a library's handler" 'p.asm:7: VALC a'
warns b7700 ' ONE| ZERO| DIVD| STOP' 'divide by zero; there is no handler' 'p.asm:4: DIVD'
warns b7700 ' ONE' 'Is a halt or a branch missing?' 'p.asm:2: ONE'
divide=' L(N),ONE| /(N),NIL'
data=' BEW,$| CNOP|ONE DD(N),1|NIL DD(N),0'
warns ibm7030 "$divide|$data" 'zero divisor (ZD)' 'p.asm:3: /(N),NIL'
warns ibm7030 "$divide| BZDZ,\$+0.32|$data"
warns ibm7030 ' LX,$1,$+1' 'empty half word' 'p.asm:2: LX'
warns ibm7030 ' RD,$RDR,ORDER| BEW,$| CNOP|ORDER CW(CR),1000,15' 'use --attach CR=FILE' 'p.asm:2: RD' 'UNRJ; that indicator interrupts'
warns b1900 ' LIT 1 TO X' 'run into empty memory' 'p.asm:2: LIT 1 TO X'
warns b1900 ' LIT 100 TO LR| LIT 200 TO FA| READ 8 BITS TO X| HALT' 'outside BR and LR' 'p.asm:4: READ'
warns cdc-pp ' LDN 1' 'run into empty memory' 'on PP0' 'p.asm:2: LDN 1'

for example in "$root"/examples/*/{first,hello}.asm; do
    corelift run "$example" --log-io log >/dev/null 2>said
    same "$(grep -c 'warning\|nothing that could' said || true)" 0
    [[ $example == */first.asm ]] || grep -qE '^ +[0-9]+  [A-Z]+ +(write|print).*: (done|taken)$' log
done

first=$root/examples/b5500/first.asm
status 0 'integer 385' corelift run "$first" --dump total:1
status 0 'finished: each PP' corelift run "$root/examples/cdc-pp/first.asm"
status 0 'use --engine eager' corelift validate "$first"
corelift validate "$first" --engine eager 2>said
same "$(grep -c warning said || true)" 0
status 2 "did you mean 'ROUNDS'?" corelift run "$workloads/b5500/sieve.asm" -D ROUNSD=1
corelift asm "$first" -o first.core
status 0 '-D N=1 does nothing' corelift run first.core -D N=1

# A fault that a library only reports is no normal end, whether or not it is warned of.
printf ' MACHINE b7700\n INCLUDE "supervisor.inc"\n CALL begin\n ENTR\n ONE\n ZERO\n DIVD\n STOP\n' >p.asm
status 3 'divide by zero' corelift run p.asm
status 3 '' corelift run p.asm --no-warnings

printf '* machine: cdc-pp\n LDN 1\n LDN 2\n UJN *\n' >p.asm
status 0 'spinning since step 3,' corelift run p.asm --max-steps 1000000

#!/usr/bin/env bash
# The debugger's commands, from a pipe.
source tests/support/shell.sh

# debug 'COMMAND;...' PROGRAM OPTION...: every engine gives the same answers, left in `said`.
debug() {
    tr ';' '\n' <<<"$1" >commands
    shift
    corelift debug "$@" --engine interp <commands >first 2>&1 || { cat first >&2; false; }
    for engine in ${engines:-eager jit}; do
        cat commands | corelift debug "$@" --engine $engine >said 2>&1
        diff first said >&2
    done
}
# says PATTERN...: the answers match these extended regular expressions, a line each, in order.
says() {
    local line=0 pattern found
    for pattern; do
        found=$(tail -n +$((line + 1)) said | { grep -n -m1 -E -e "$pattern" || true; })
        [[ $found ]] || { echo "line ${BASH_LINENO[0]}: no '$pattern' after line $line of:"; cat said; exit 1; } >&2
        line=$((line + ${found%%:*}))
    done
}

# Conditions, ranges, searches and watched registers. After 10, 9 and 8 the total is 245.
for example in "$root"/examples/{b5500,b7700,cdc-pp}/first.asm; do
    debug 'break square if total > 200. and total < 290.;continue;x total..total;continue;rc;x total;search 385.;delete;continue;search 385. in total..total+1' "$example"
    says '^breakpoint 1$' ': .* 245( |$)' 'halted|finished' '^breakpoint 1$' ': .* 245( |$)' '^not found' '<(total|TOTAL)>: .*385'
done
for pair in b5500:F b7700:F b1900:X ibm7030:IC cdc-pp:A; do
    debug "watch ${pair#*:};continue 2;rc" "$root/examples/${pair%:*}/first.asm"
    says "^watchpoint 1: ${pair#*:} changed by" '^  from' "^watchpoint 1: ${pair#*:} changed by" 'has reached'
    debug 'catch transfer;continue;continue;rc' "$root/examples/${pair%:*}/hello.asm"
    says '^catchpoint 1: [A-Z]+ .*: (done|taken)' '^catchpoint 1: '
done
printf '%s\n' 'MACHINE b5500' 'SIZE = 4' 'REG NCSF, 1' 'ARRAY a[SIZE]' 'LITC 9' 'OPDC a' 'ORG 0o71' 'HALT' \
    'ORG 0o300' "WORD 'NEED'" "WORD 'LE' << 36" >fault.asm
debug 'catch interrupt invalid index;continue;x SIZE;deposit 200..203 SIZE 1;search SIZE 1;search "needle"' fault.asm
says '^catchpoint 1: interrupt, invalid index' '^=> 00071:0' 'SIZE is the constant 4' '^00203: 0+1 ' '^00200: ' '^00202: ' '^00300: '
debug 'break place if row = 3;continue;backtrace 1' "$root/examples/algol/queens.alg"
says '^breakpoint 1$' 'place\(row = 3\)'

# Each machine's first example adds up the squares of 10 down to 1, in a routine called square.
# That makes 385, or 181 in hex.
for example in "$root"/examples/*/first.asm; do
    debug 'break square;continue 3;backtrace;finish;delete;watch total;delete;continue;x total' "$example"
    says '^breakpoint 1$' '^#0 .* in (square|SQUARE)' '^#1 .*<(again|AGAIN)' '^=> .*<(again|AGAIN)' \
        '<(total|TOTAL)>: .*(385|00181 )'
    # The end is where `run` ends, and step 20 is the same from either side.
    corelift run -q "$example" --report run.json
    debug 'step 20;registers' "$example"
    cp said forward
    debug 'continue;goto 21;reverse-step;registers' "$example"
    says "^step $(json run.json 'r["steps"]'), cycle $(json run.json 'r["cycles"]')"
    tail -n "$(wc -l <forward)" said | sed 's/ (the run.*//' | diff forward - >&2
    debug 'next 12;backtrace' "$example"
    ! grep '^#1' said || false
    debug 'watch total;continue 1000;reverse-continue' "$example"
    says 'watchpoint 1: .*(total|TOTAL)> changed by' '^  to .*(385|00181 )' '^=>'
done

# Recursion: fib(22) calls itself 22 deep before any returns, and `next` passes over all of it.
for machine in b5500 b7700; do
    fibonacci=("$workloads/$machine/fibonacci.asm" -DROUNDS=1)
    debug 'break fib;continue 22;backtrace;reverse-continue 20;backtrace;delete;finish;finish;step 2;x answer' \
        "${fibonacci[@]}"
    says '^#21 .* in fib' '^#22 .*<each_round' '^#1 .* in fib' '^#2 .*<each_round' '^=> .*<each_round' 'integer 17711'
    debug 'break fibonacci.asm:10;continue;delete;next 5;x answer' "${fibonacci[@]}"
    says 'integer 17711'
done

# Words, by the manuals' layouts.
printf 'machine b5500\n@100\n5000120000001234 3011000000000000 2122232425262730 7500000000004321\n' >w.core
debug 'x 100 4;deposit A 1;deposit AROF 1;deposit A 17.' w.core
says 'data descriptor, present, size 10, address 01234' 'real -8589934592 ' '"ABCDEFGH"' \
    'program descriptor, present, word mode, arguments, F 00000, address 04321' 'A did not keep' '^A 0+21  integer 17'
printf 'machine b7700\n@100\n5840006401234 020C000000000 0C1C2C3F1F2F3 4002006400007 6000000000000\n' >w.core
debug 'x 100 5' w.core
says 'descriptor of EBCDIC characters, present, length 100, address 01234' 'real 34359738368' \
    '"ABC123"' 'step index, at 7, by 2, to 100' 'uninitialised'
printf 'machine cdc-pp\n@100\n7776 0102\nspace cm\n@1\n17204000000000000000 60573777777777777777 77777777777777777772\n' >w.core
debug 'x 100 2;x cm:1 3' w.core
says '4094 or -1' '66  "AB"' 'real 1,' 'real -1,' 'integer -5,'

# The barrel: a breakpoint is one PP's own, and the state there is that of --max-steps.
team=("$workloads/cdc-pp/team.asm" -DROUNDS=3)
debug 'break pp7:STIR;break pp2:TURNED;continue 2001;delete 1;continue;reverse-continue;save at.snap' "${team[@]}"
says '^breakpoint 2$' ', pp2$' '^breakpoint 2$' '^=> pp2:.*<TURNED>'
steps=$(sed -n 's/^step \([0-9]*\),.*/\1/p' said | tail -1)
corelift run -q at.snap --max-steps "$steps" --report a.json
corelift run -q "${team[@]}" --max-steps "$steps" --report b.json
same "$(json a.json 'r["state"], r["cycles"]')" "$(json b.json 'r["state"], r["cycles"]')"
# A block transfer from central memory is seen at the word that it changes.
printf '* machine: cdc-pp\n  BASE O\n  LDN 10\n  STD 1\n  LDN 0\n  CRM 1000,1\n  LDN 40\n  CWM 1000,1\n  UJN *\n  .SPACE cm\n  ORG 3\n  VFD 60D/7\n' >block.asm
debug 'watch 1023;watch cm:43;continue;continue;reverse-continue' block.asm
says 'watchpoint 1: pp0:1023 changed by CRM' 'watchpoint 2: cm:000043 changed by CWM' 'watchpoint 1:'

# A breakpoint in a loop that is being skipped, and one on an interrupt's cell.
cp "$root"/tests/fixtures/prompts/b5500.asm echo.asm
debug 'continue;break wait;continue;continue;reverse-continue;delete;break 22;continue;backtrace' echo.asm
says '^READY' 'reads its keyboard' '^breakpoint 1$' '^breakpoint 1$' '^breakpoint 1$' '^=> 00022:0'
same "$(grep -A1 '^breakpoint 1$' said | grep -o '^step [0-9]*' | uniq -c | wc -l) $(grep -A1 '^breakpoint 1$' said | grep -o '^step [0-9]*' | sort -u | wc -l)" '3 2'

# Nothing is printed twice, and what was typed is typed again in a replay.
for prompt in "$root"/tests/fixtures/prompts/*.asm; do
    # The PP polls millions of times, which is slow under eager.
    engines=$([[ $prompt == *cdc-pp* ]] && echo jit || true) \
        debug 'continue;type Z;continue;goto 0;continue;type Y;continue' "$prompt"
    says '^READY' 'reads its keyboard'
    same "$(grep -E '^(READY|Z|Y) *$' said | tr -d ' \n')" READYZY
done
debug 'continue;type Z;watch line;continue' echo.asm
says 'changed by a device' '^  to .*"Z'

# A script is followed as `run` follows it.
printf 'program echo.asm\nwait READY\ndelay 900000\ntype HI\nwait HI\nstop 3\n' >job.conf
status 3 HI corelift run job.conf --report run.json
debug 'break listen;continue;reverse-step 5;step 50;delete;continue' job.conf
says 'script stops here, with status 3' "^step $(json run.json 'r["steps"]'), cycle $(json run.json 'r["cycles"]')"

# Going back leaves a tape's file alone. Changing the past puts it back, and it is written anew.
cat >tape.asm <<'END'
* machine: cdc-pp
          BASE   O
AGAIN     AOD    1
          FNC    2010,13
          ACN    13
          LDN    2
          OAM    1,13
          FJM    *,13
          DCN    13
DONE      LDD    1
          SBN    3
          MJN    AGAIN
          UJN    *
END
records() { od -An -v -tx1 -w11 t.tap | cut -c14-21 | tr -d ' ' | tr '\n' ' '; }
debug 'break DONE;continue 3;reverse-continue 2;continue;goto 0' tape.asm --attach MT0=t.tap,new
same "$(records)" '001000 002000 003000 '
debug 'break DONE;continue 3;reverse-continue 2;deposit 1 6;continue 9' tape.asm --attach MT0=t.tap,new
same "$(records)" '001000 '
debug 'break DONE;continue 3;reverse-continue 2;deposit 2 7777;continue 9' tape.asm --attach MT0=t.tap,new
same "$(records)" '001000 002fff 003fff '
printf 'continue\nattach MT0=u.tap,new\ngoto 3\ndeposit 1 5\n' >commands
status 2 'input:4: the past cannot be changed before a medium' corelift debug tape.asm \
    --attach MT0=t.tap,new <commands
same "$(records) $(wc -c <u.tap)" '001000 002000 003000  0'

# A deposit is undone by going back, and done again by going forward. A parked PP sees it.
printf '* machine: cdc-pp\nL UJN *\n  LDN 5\n  UJN *\n' >park.asm
debug 'step 3;deposit L 2400;step 2;x A;reverse-step 3;x L;step 3;x A' park.asm
says '^A 000005' '<L>: 0300' '^A 000005'
debug 'continue;step' park.asm --max-steps 7
says 'stopped at --max-steps' '^step 7,' 'stopped at --max-steps' '^step 7,'

refuses() { status 2 "standard input:2: $2" corelift debug echo.asm <<<$'# a comment\n'"$1"; }
refuses frobnicate "unknown command 'frobnicate'"
refuses 'x nowhere' "there is no symbol 'nowhere'"
refuses 'x 77777+1' '77777+1 is outside memory'
refuses 'step 0' 'a count is at least 1'
refuses 'deposit 100' 'usage: deposit WHAT VALUE...'
refuses 'break wait:4' 'no operation can start at wait:4'
refuses 'delete 7' "there is no point '7'"
refuses 'processor 3' 'the processors are numbered from 1 to 2'
refuses 'save echo.asm' 'echo.asm is not a snapshot'
refuses finish 'no call is under way'
python3 -c 'open("commands", "wb").write("STEP 2\r\n\r\nquit 9".encode("utf-16"))'
status 9 'step 2,' corelift debug echo.asm <commands
status 2 'word 20 is a register' corelift debug "$root/examples/ibm7030/first.asm" <<<'watch 20'
debug 'break BACK;continue' "$root/examples/ibm7030/first.asm"
says '^breakpoint 1$' '<BACK>' 'first.asm:15: BACK'

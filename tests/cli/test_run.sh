#!/usr/bin/env bash
# The commands and formats that scripts rely on.
source tests/support/shell.sh
sieve=$workloads/b5500/sieve.asm

corelift asm "$sieve" -DROUNDS=3 -o sieve.core --listing sieve.lst
grep -q '04000:0 .*PUSH 0' sieve.lst
for engine in interp jit eager; do
    corelift run sieve.core -q --engine $engine --report $engine.json --dump 2025:1
    same "$(json $engine.json 'r["version"], r["engine"], r["stop"], r["mem"]')" \
        "1 $engine halt {'02025': '0000000000000254'}"
    same "$(json $engine.json 'r["state"], r["steps"], r["cycles"], r["regs"]')" \
        "$(json interp.json 'r["state"], r["steps"], r["cycles"], r["regs"]')"
done
corelift run sieve.core -q --max-steps 1234 --report r.json
same "$(json r.json 'r["stop"], r["steps"]')" "max-steps 1234"
corelift run sieve.core -q --max-cycles 1000 --report r.json
same "$(json r.json 'r["stop"], 1000 <= r["cycles"] < 1020')" "max-cycles True"

status 0 'OPDC R+' corelift disasm sieve.core
status 0 'guard' corelift disasm sieve.core --ir --range 4000:2
status 0 'define ' corelift disasm sieve.core --llvm --range 4000:2
status 0 'CRA CRB: card reader' corelift machines

# Three syllables, then ten passes of nine, then ZP1.
cat >ten.asm <<'END'
MACHINE b5500
VAR n
first: LITC 10
STD n
again: OPDC n
LITC 1
SUB
SND n
LITC 0
EQL
UNLESS again
HALT
END
for engine in interp jit eager; do
    corelift profile ten.asm -q --engine $engine --format json -o p.json
    same "$(json p.json '[(b["executions"], b["steps"]) for b in r["blocks"]], r["idle_cycles"]')" \
        "[(10, 90), (1, 3), (1, 1)] 0"
    same "$(json p.json 'sum(b["cycles"] for b in r["blocks"]) == r["cycles"]')" True
done
status 0 'strike' corelift profile sieve.core

bad() { printf "$2" >"$1"; status 2 "$3" corelift run "$1"; }
bad a.core 'machine b5500\n@100000\n' 'a.core:2: '
bad a.core 'machine b5500\n\n12 19\n' "a.core:3: "
bad a.core 'machine b5500\nreg Q 1\n' 'a.core:2: '
bad a.core 'machine pdp8\n' 'a.core:1: '
bad a.core '@100\n' 'a.core:1: it does not say which machine'
bad a.core 'machine b5500\n@77777\n1 2\n' 'a.core:3: the word 2 lies beyond'
bad a.asm 'MACHINE b5500\nFOO\nBAR\n' 'a.asm:3:1: unknown operator'
bad a.conf 'machine b5500\nattach XYZ=a\n' 'a.conf:2: '
bad a.conf 'machine b5500\nmemory = 7\n' 'a.conf:2: memory must be'
bad a.conf 'machine b5500\nattach CRA=nothing\nboot CRA\n' 'a.conf:2: '
printf '%0100d\n' 0 >long.card
status 2 'long.card:1: ' corelift run -m b5500 --attach CRA=long.card --boot CRA
status 2 'nothing.asm' corelift run nothing.asm
status 2 'beyond the end' corelift run sieve.core --dump 77777:2
status 2 'would destroy an input' corelift run sieve.core --report sieve.core
status 2 'unknown engine' corelift run sieve.core --engine fast
printf 'machine b5500\nreg C 100\n@100\n5111000000000000\n' >stuck.core
status 3 'can go no further' corelift run stuck.core

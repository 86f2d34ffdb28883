#!/usr/bin/env bash
# The B1900 through the commands: the cassette, the panel, listings, snapshots and validation.
source tests/support/shell.sh
here=$workloads/b1900

# The tape that the workload loads is the recording of its source, and it prints the squares.
corelift media boot "$here/cassette.mil" -o made.tape
cmp made.tape "$here/cassette.tape"
status 0 'no difference' corelift validate "$here/cassette.asm" -D ROUNDS=1 --engine eager \
    --attach CASSETTE=made.tape --attach LP=paper --report r.json --dump answer:1
same "$(json r.json '*r["mem"].values()')" 000D
same "$(tr -d '\f' <paper)" "$(echo 'NUMBER  SQUARE'; for n in {1..12}; do printf '%06d  %06d\n' "$n" $((n * n)); done)"

printf ' MACHINE b1900\nSTART\n MOVE 24 TO CP\n MOVE SUM TO X\n HALT\n REG X, 40\n REG Y, 2\n' >sum.asm
corelift media boot sum.asm -o sum.tape
status 0 halted corelift run -m b1900 --attach CASSETTE=sum.tape --boot CASSETTE --report r.json
same "$(json r.json 'r["regs"]["X"], r["regs"]["A"]')" "00002A 000030"
status 2 'no tape' corelift run -m b1900 --boot CASSETTE
status 2 'multiple of 32' corelift run sum.asm --set memory=130
corelift asm sum.asm -o sum.core --listing sum.lst
status 0 'MOVE SUM TO X' grep 10E0 sum.lst
status 0 'MOVE 24 TO CP' corelift disasm sum.core

# A snapshot holds the cache, the A-stack and the damaged words.
fibonacci=("$here/fibonacci.asm" -D ROUNDS=1 --set fault_address=3000 --set fault_bits=4)
corelift run "${fibonacci[@]}" --max-steps 50000 --report whole.json
corelift run "${fibonacci[@]}" --max-steps 20001 --save half.snap
corelift run half.snap --max-steps 50000 --report halves.json
same "$(json whole.json 'r["state"], r["cycles"]')" "$(json halves.json 'r["state"], r["cycles"]')"

# The program halts twice: once by itself, and once because it sees the INTERRUPT switch.
printf ' MACHINE b1900\n HALT\n.A\n IF HALT-INTERRUPT FALSE GO TO -A\n MOVE 7 TO X\n HALT\n' >panel.asm
printf 'continue\npress interrupt\npress start\ncontinue\nregisters\n' >orders
status 0 000007 corelift debug panel.asm <orders

status 0 '100 programs, 0 differences' corelift validate --random -m b1900 --count 100

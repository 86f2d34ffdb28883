#!/usr/bin/env bash
# validate and vectors, with and without a fault in the translator.
source tests/support/shell.sh
planted=$(dirname "$program")/tests/corelift-planted
sieve=("$workloads/b5500/sieve.asm" -DROUNDS=600)

status 0 'no difference between interp and jit' corelift validate "${sieve[@]}"
# The work of checking is not charged to the budget, or little of a large program would be translated.
status 0 '' corelift validate "$workloads/b5500/flat.asm" -DPIECES=1000 --max-steps 10000000 --report large
same "$(json large 'r["translated_steps"] > r["steps"] / 3')" True
export PLANT=cycles:ISD
status 1 'The engines differ at step' "$planted" validate "${sieve[@]}"
grep -Eq '^  040[0-7]+:[0-3]  4121  ISD' said
grep -q 'cycles' said
grep -q "The region's IR" said
status 1 '0 passed, 1 failed' "$planted" vectors --engine eager difference.jsonl
status 0 '1 passed, 0 failed' corelift vectors --engine eager difference.jsonl
status 1 '4121  ISD' "$planted" validate --engine eager difference.snap
test -f difference-2.snap

PLANT=cycles:OPDC status 1 'still does when shrunk' "$planted" validate --random -m b5500 --count 1 \
    --operation OPDC
grep -q 'Its regions' said
read -r before after < <(sed -n 's/.*shrunk from \([0-9]*\) words to \([0-9]*\).*/\1 \2/p' said)
((after < before / 2))

for machine in $(corelift machines | sed -n 's/^\([a-z][^:]*\):.*/\1/p'); do
    status 0 '60 programs, 0 differences' corelift validate --random -m "$machine" --seed 5 --count 60
done
corelift validate --random -m b5500 --count 21 --report whole.json >whole.txt
parallel --will-cite -q "$program" validate --random -m b5500 --count 21 --shard {}/3 \
    --report shard{}.json ::: 1 2 3 >/dev/null
corelift validate --merge shard?.json | sort -t';' -k1,1 | cut -d';' -f1 >merged.txt
sort -t';' -k1,1 whole.txt | cut -d';' -f1 | cmp - merged.txt
status 2 'counted already' corelift validate --merge shard1.json shard1.json

corelift vectors --record fib.jsonl "$workloads/b5500/fibonacci.asm" --count 60 --every 7
same "$(wc -l <fib.jsonl)" 60
(($(wc -c <fib.jsonl) < 60 * 1000))
status 0 '60 passed, 0 failed' corelift vectors fib.jsonl --engine eager
# An empty A is dead, and a wait is recorded once.
empty=$(grep -c '"after": {"regs": {"AROF": "0"' fib.jsonl)
((empty > 0))
printf ' MACHINE b5500\n SETTING timer, 0\nwait: ITI\n GOTO wait\n' >wait.asm
status 0 'before there were more' corelift vectors --record wait.jsonl wait.asm
(($(wc -l <wait.jsonl) < 10))
for machine in b7700 ibm7030 b1900 cdc-pp; do
    corelift vectors --record v.jsonl "$workloads/$machine/sieve.asm" --count 20 --every 11
    status 0 '20 passed, 0 failed' corelift vectors v.jsonl --engine eager
done
corelift vectors --record div.jsonl -m b5500 --each 4 --operation div
same "$(grep -c '"DIV/[1-4]"' div.jsonl)" 4
grep '"DIV/divide by zero/1"' div.jsonl | grep -q '"C": "00075"'
status 0 ' passed, 0 failed' corelift vectors div.jsonl --engine eager
status 2 'takes no program' corelift vectors --each 4 wait.asm
# The interpreter's stores are compared, whether or not the vector lists them.
grep -m1 '"after".*"mem": {"' fib.jsonl | sed 's/\("after".*"mem": \){[^}]*}/\1{}/' >v.jsonl
status 1 'failed: word ' corelift vectors v.jsonl --engine interp
echo '{"name": "wrong", "machine": "b5500", "before": {"mem": {"0": "0004000000000000"}},' \
    '"steps": 1, "after": {"regs": {"A": "2"}, "mem": {}}}' >v.jsonl
status 1 'wrong failed: A is 0000000000000001, not 0000000000000002' corelift vectors v.jsonl
echo '{"name": ' >>v.jsonl
status 2 'v.jsonl:2: not JSON' corelift vectors v.jsonl

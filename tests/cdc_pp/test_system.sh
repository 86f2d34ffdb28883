#!/usr/bin/env bash
# The system workloads give their answers, in lockstep. They have too much code to put through LLVM
# in a test, as a Guest would.
source tests/support/shell.sh

for name in loops dispatch overlays monitor polling; do
    file=$workloads/cdc-pp/$name.asm
    status 0 'no difference' corelift validate "$file" -DROUNDS=3 --report r.json --dump 77:1
    same "$(json r.json '*r["mem"].values()')" "$(sed -n 's/.*expect: 0077 = //p' "$file")"
done

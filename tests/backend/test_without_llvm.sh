#!/usr/bin/env bash
# A run whose LLVM cannot be used warns once, and ends as the interpreter's does.
source tests/support/shell.sh
export CORELIFT_CACHE=off
printf 'VAR n\nagain: OPDC n\nLITC 1\nADD\nSTD n\nGOTO again\n' >loop.asm

outcome() { json report 'r["state"], r["steps"], r["cycles"]'; }

# run_for STEPS TEXT OPTION...: runs the loop to its limit.
run_for() { status 0 "$2" corelift run loop.asm -m b5500 --max-steps "$1" --report report "${@:3}"; }

survives() {
    run_for "$@"
    same "$(grep -c 'warning: ' said)" 1
}

run_for 5000000 '' --engine interp
expected=$(outcome)

# The C library stands for an LLVM that is too old to have the functions that we call.
for library in "$PWD/missing.so" libc.so.6; do
    export CORELIFT_LLVM=$library
    for engine in jit eager; do
        CORELIFT_ONLY_LLVM=1 survives 5000000 'going on with the interpreter' --engine $engine
        same "$(outcome)" "$expected"
    done
done

if [[ $(uname -m) == x86_64 ]] && grep -qw bmi2 /proc/cpuinfo; then
    survives 3000000000 'going on with unoptimised code'
    without=$(outcome)
    same "$(json report 'r["translated_steps"] > r["steps"] * 0.9')" True
    CORELIFT_LLVM='' run_for 3000000000 ''
    same "$(grep -c 'warning: ' said || true)" 0
    same "$(outcome)" "$without"
fi

# What the B7700 does with ALGOL programs that are too large to keep as files, and with a job's disk.
set -euo pipefail
export CORELIFT_CACHE=off
program=$(realpath "$1")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

expect() {
    [[ $3 == *"$2"* ]] || {
        echo "$1: expected '$2', and got '$3'"
        exit 1
    }
}

boot() {
    "$program" compile "$1" -m b7700 -o job.dsk
    "$program" run -m b7700 --attach DK=job.dsk,overlay --boot DK "${@:2}" </dev/null 2>&1 || true
}

# variables COUNT: a program that gives variable n the value n, and sums them at level 4, where an
# address couple reaches only 2,048 cells.
variables() {
    echo "begin file out printer 1(2, 15); integer sum;"
    seq -f "integer v%g;" "$1"
    echo "procedure outer(n); value n; integer n; begin procedure inner; begin sum := n;"
    seq -f "sum := sum + v%g;" "$1"
    echo "end; inner end;"
    seq "$1" | sed 's/.*/v& := &;/'
    echo "outer(0); write(printer, <i9>, sum) end."
}

variables 10 >few.alg
expect "a job's disk boots" "       55" "$(boot few.alg)"
expect "and in a small memory" "       55" "$(boot few.alg --set memory=32K)"

# The image is longer than the load button reads. The sum is 6000 x 6001 / 2.
variables 6000 >many.alg
expect "cells beyond an address couple" " 18003000" "$("$program" run many.alg -m b7700 </dev/null)"
expect "a long image boots" " 18003000" "$(boot many.alg)"

variables 9000 >too_many.alg
expect "cells beyond a stuffed reference" "a frame of the B7700 holds 8192" \
    "$("$program" run too_many.alg -m b7700 </dev/null 2>&1 || true)"

{
    echo "begin procedure outer; begin"
    seq -f "integer v%g;" 3000
    echo "procedure inner; begin"
    seq -f "v%g := 1;" 3000
    echo "end; inner end; outer end."
} >locals.alg
expect "locals beyond an address couple" "reaches 2048 cells" \
    "$("$program" run locals.alg -m b7700 </dev/null 2>&1 || true)"

echo "begin integer i; i := 1 div i end." >fault.alg
expect "a booted job types its fault" "divide by zero" "$(boot fault.alg)"

# The B5500 with ALGOL programs that are too large to keep as files, and with a job's disk.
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

run() { "$program" run -m b5500 "$@" </dev/null 2>&1 || true; }

boot() {
    "$program" compile "$1" -m b5500 -o job.dsk
    run --attach DKA=job.dsk,overlay --boot DKA "${@:2}"
}

# each COUNT TEXT: the text for each number from 1, which takes the place of every &.
each() { seq "$1" | sed "s/.*/$2/"; }
opening() { echo "begin file out printer 1(2, 15); integer sum, i;"; }
closing() { echo "write(printer, <i9>, sum) end."; }

# Each of these programs adds the numbers from 1 to n, which is n(n + 1) / 2.

# More variables, arrays and procedures than the PRT has cells.
{
    opening
    each 1200 "integer v&;"
    each 100 "integer array a&[0:1];"
    echo "procedure add(n); integer n; sum := sum + n;"
    each 1200 "procedure p&; add(v&);"
    each 1200 "v& := &;"
    each 100 "a&[1] := 1200 + &; add(a&[1]);"
    each 1200 "begin integer unused; p& end;"
    closing
} >cells.alg
expect "many cells" " 845650" "$(run cells.alg)"
expect "many cells in a small memory" " 845650" "$(run cells.alg --set memory=16K)"

# More parameters and locals than a relative address reaches from F.
{
    opening
    echo "procedure p($(each 199 'a&,') a200); integer $(each 199 'a&,') a200; begin"
    each 300 "integer v&;"
    each 300 "v& := 200 + &;"
    each 200 "sum := sum + a&;"
    each 300 "sum := sum + v&;"
    echo "end; p($(each 199 'i + &,') 200);"
    closing
} >frame.alg
expect "a long frame" " 125250" "$(run frame.alg)"

# A table of jumps that is longer than a segment, to labels in many others.
{
    opening
    echo "for i := 0 step 1 until 2499 do case i of begin"
    each 2500 "sum := sum + &;"
    echo "end;"
    closing
} >table.alg
expect "a long CASE" " 3126250" "$(run table.alg)"

# One expression that is longer than a segment. It adds 1,800 more.
{
    opening
    echo "i := 1; sum := 0"
    each 30 "+ (0 $(each 60 '+ i' | tr '\n' ' ')) + &"
    echo ";"
    closing
} >expression.alg
expect "a long expression" " 2265" "$(run expression.alg)"

cat >deep.card <<'DECK'
?COMPILE DEEP ALGOL GO
?STACK = 20000
?DATA CARD
BEGIN FILE OUT PRINTER 1(2, 15);
INTEGER PROCEDURE SUM(N); VALUE N; INTEGER N;
SUM ~ IF N = 0 THEN 0 ELSE SUM(N - 1) + N;
WRITE(PRINTER, <I9>, SUM(3000))
END.
?END
DECK
expect "a chosen stack" " 4501500" "$(run deep.card)"
expect "a stack that the memory cannot hold" "out of memory" "$(run deep.card --set memory=16K)"
sed 's/20000/40000/' deep.card >deeper.card
expect "a stack that no memory can hold" "ask for a smaller ?STACK" "$(run deeper.card)"

# A disk that boots prints, and types its faults with their details.
expect "a boot" " 3126250" "$(boot table.alg --attach LPA=printed && cat printed)"
echo "begin integer i; i := 1 div i end." >zero.alg
expect "a booted fault" "FAULT: DIVIDE BY ZERO" "$(boot zero.alg)"
echo "begin integer n; n := 1999; begin array a[0:n]; a[0] := 1 end end." >size.alg
expect "a booted fault's number" "* IS    00002000" "$(boot size.alg)"
echo "begin file in cards(2, 10); integer i; read(cards, <i1>, i) end." >end.alg
expect "a booted fault's text" "CARDS" "$(boot end.alg)"

# The debugger in ALGOL's terms. The values expected are worked out from the programs in tools/.
source tests/support/shell.sh
export CORELIFT_CACHE=off
cp "$root"/tests/algol/tools/*.alg .
# The least memory in which overlays.alg runs. The other programs have the usual.
declare -A memory=([overlays.alg-b5500]=--set=memory=8K [overlays.alg-b7700]=--set=memory=16K)

# debug PROGRAM COMMAND...: leaves the answers in `whole`, which every engine must give alike; and in
# `said` without the lines that are about steps and operations, or the text of the source.
debug() {
    local engine
    for engine in interp jit eager; do
        printf '%s\n' "${@:2}" | corelift debug "$1" -m "$machine" ${memory[$1-$machine]:-} --engine $engine >$engine 2>&1 || true
        diff interp $engine
    done
    cp interp whole
    sed -E '/^(step [0-9]|=> [0-9A-F]+:)/d; s/^(  [a-z_]+\.alg:[0-9]+): .*/\1/' whole >said
}
says() { diff -u - said; }
lines() { same "$(sed -n 's/^  calls.alg://p' said | xargs)" "$1"; }
steps() { sed -nE 's/^step ([0-9]+),.*/\1/p' whole; }

for machine in b5500 b7700; do
    debug calls.alg 'break 40' continue locals 'print part' 'print part[k - 2]' backtrace up \
        'print grid' 'print grid[2, *]' 'print squares[-1:2]' 'print word' 'print done' down finish \
        'print third'
    says <<'END'
breakpoint 1 in fill_from  calls.alg:40
breakpoint 1
  calls.alg:40
first = 8
last = 10
part = array [8:10]
k = 11
part[8:10] = 4, 4.5, 5
part[9] = 4.5
#0  fill_from(first = 8, last = 10) at calls.alg:40
#1  main at calls.alg:48
#1  main at calls.alg:48
  calls.alg:48
grid[1, 5:7] = 0, 0, 0
grid[2, 5:7] = 0, 26, 0
grid[2, 5:7] = 0, 26, 0
squares[-1:2] = 1, 0, 1, 4
word = "ALGOL"
done = true
#0  fill_from(first = 8, last = 10) at calls.alg:40
  calls.alg:40
  calls.alg:49
third = 0.333333333334
END

    # The second call of `twice`, whose y names i and whose x is an expression.
    debug calls.alg 'break FACTORIAL' 'continue 11' backtrace 'frame 4' 'print y' 'print total'
    says <<'END'
breakpoint 1 in factorial  calls.alg:11
breakpoint 1
  calls.alg:11
#0  factorial(n = 1) at calls.alg:11
#1  factorial(n = 2) at calls.alg:16
#2  factorial(n = 3) at calls.alg:16
#3  a thunk of main at calls.alg:50
#4  twice(x = <an expression>, y = 2) at calls.alg:22
#5  main at calls.alg:50
#4  twice(x = <an expression>, y = 2) at calls.alg:22
  calls.alg:22
y = 2
total = 12
END

    debug calls.alg 'break calls.alg:45' continue next next next step step next next next
    lines "45 46 47 48 33 36 38 39 38"
    debug calls.alg 'break 22' continue delete step step step step step reverse-step reverse-step
    lines "22 11 13 16 11 13 11 16"
    # `next` runs through a recursive call, and through a jump out of six procedures.
    debug calls.alg 'break 16' continue delete next next 'print n' 'break 52' continue delete \
        'watch escapes' next next next 'print escapes'
    grep -q '^watchpoint 3: .* <escapes> changed by .*  calls.alg:55$' said
    grep -qx 'escapes = 1' said
    debug calls.alg 'break 31' continue delete next backtrace
    same "$(tail -n 1 said)" "#0  main at calls.alg:54"

    # `right` is absent each time that it is called, and the rows that are printed are on the disk.
    debug overlays.alg 'break right' continue continue continue continue continue continue \
        'print big[1, 1:7]' 'print big[14, 6]' continue 'print total' reverse-continue \
        'reverse-continue 2' 'print pass' 'print big[1, 4:5]'
    same "$(grep -cx 'breakpoint 1' said)" 8
    same "$(grep -c '^  overlays.alg:17$' said)" 8
    same "$(steps | sed -n 8p) $(steps | sed -n 9p)" "$(steps | sed -n 6p) $(steps | sed -n 4p)"
    (($(sed -n 's/^=> \(.*\) <right>.*/\1/p' whole | sort -u | wc -l) > 1))
    same "$(grep -E ' = |ended' said)" "big[1, 1:7] = 101, 102, 103, 104, 105, 106, 0
big[14, 6] = 1406
the program ended
total = 1743000
pass = 4
big[1, 4:5] = 104, 0"

    # Each of these lines begins with an operation that is interrupted, and done again.
    debug overlays.alg 'break 30' 'continue 167' 'print row' 'print pass' continue continue \
        'reverse-continue 15' 'print row'
    same "$(grep -E ' = |ended' said | xargs)" "row = 13 pass = 6 the program ended row = 14"

    debug fault.alg continue 'print a' 'print where' up 'print i' reverse-step 'print what' \
        'deposit where 3' continue 'print a'
    same "$(grep -v '^  [a-z_]*.alg' said | sed 's/^#[0-9]* *//; s/; tapes.*//')" "fault.alg:8: invalid index
put(where = 6, what = 30) at fault.alg:8
a[1:4] = 0, 10, 0, 20
where = 6
main at fault.alg:11
i = 3
what = 30
the run now goes on from here
$(grep ': 0*3  ' said)
the program ended
main at fault.alg:12
a[1:4] = 0, 10, 30, 20"

    debug calls.alg 'list twice 2' list 'break 59' 'break 60' 'break nowhere' 'break other.alg:3' \
        'break 47' continue 'print kept' 'print grid[3, 5]' 'print grid[1, 5, 1]' 'print grid[1' \
        'print i[1]' 'print grid[1, ]' 'frame 9' finish 'list 99'
    for text in '     18      integer procedure twice(x, y);' '     29              go to way_out' \
        'calls.alg has no code at or after line 60' "there is no procedure 'nowhere'" \
        "no source file 'other.alg'" "no variable 'kept' here" 'subscript 1 is outside its bounds, 1:2' \
        'the array has 2 dimensions' 'expected NAME or NAME[' 'i is not an array' \
        'frames are numbered from 0 to 0' 'no call is under way' 'calls.alg has no line 99'; do
        status 0 "$text" cat whole
    done
done

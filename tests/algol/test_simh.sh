# Jobs that are compiled to a disk must print the same when it is booted on SIMH's B5500, which is
# an outside check of normal state, presence, overlay and the interrupts. $CORELIFT_SIMH is that
# simulator, and $CORELIFT_PERIOD the folder of period programs that test_period.sh describes.
set -euo pipefail
[[ -n ${CORELIFT_SIMH:-} ]] || { echo "skipped: CORELIFT_SIMH is not set"; exit 77; }
[[ -n ${CORELIFT_PERIOD:-} ]] || { echo "skipped: CORELIFT_PERIOD is not set"; exit 77; }
export CORELIFT_CACHE=off
program=$(realpath "$1")
simh=$(realpath "$CORELIFT_SIMH")
software=$(realpath "$CORELIFT_PERIOD")/B5500-software
examples=$(realpath "$CORELIFT_PERIOD")/retro-220/software/BALGOL/BALGOL-Examples
library=$software/CUBE-Library-13/Files
ours=$(dirname "$(realpath "$0")")/programs/machine
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

fail() {
    echo "$1"
    exit 1
}

# The two printers show paper motion differently, and SIMH's timer follows the host's clock.
printed() { tr '\f\r' '\n' <"$1" | sed -E 's/PT=.*//; s/ +$//; /^$/d'; }

# compare MEMORY SOURCE [OPTION...]
compare() {
    local name
    name=$(basename "$2")
    rm -f ours.lst theirs.lst
    "$program" compile "${@:2}" -o job.dsk
    "$program" run -q -m b5500 --set "memory=$1" --set stop_operator=1 --trace-io io \
        --attach DKA=job.dsk,overlay --attach LPA=ours.lst --boot DKA </dev/null >ours.log
    # The control program ends at word 21, and SIMH puts the syllable in a breakpoint's last digit.
    printf '%s\n' "set cpu $1" "attach esu0 job.dsk" "attach lp0 theirs.lst" "break 210" \
        "boot dk0" quit >commands
    timeout 400 "$simh" commands </dev/null >theirs.log || fail "$name did not end on SIMH"
    ! grep FAULT: ours.log theirs.log || fail "$name ended in a fault"
    [[ -s ours.lst ]] || fail "$name printed nothing"
    diff <(printed ours.lst) <(printed theirs.lst) || fail "$name differs on SIMH"
    # A disk address follows its descriptor, a digit to a character. Overlay is from 167232 on.
    overlays=$(grep -cE ' 00000(106|107|110|111)' io || true)
    echo "$name in $1: $(printed ours.lst | wc -l) lines alike, $overlays overlay transfers"
}

compare 32K "$examples/MRS-081/B5500/MRS-081.card"
compare 32K "$library/CUBELST-Q000007.alg" --file "CUBE=$library/CUBELIB-INDEX.dat"
compare 12K "$software/Sudoku-Paul-Cumberworth/Sudoku-Solver.card"
((overlays > 0)) || fail "Sudoku did not overlay"
compare 16K "$ours/overlay_code.alg"

# Compiles and runs the ALGOL programs of tests/algol/programs on both machines.
#
#     bash tests/algol/test_programs.sh build/corelift [-m MACHINE] [FOLDER | FILE]...
#
# A FOLDER or FILE is a path, or a name below tests/algol/programs; with none, all are run. Each
# program is NAME.alg, NAME.xal or the deck NAME.card. NAME.out is its exact standard output (none
# if there is no such file), and NAME.in its standard input. Remarks in the source say the rest:
#
#     % machines: b5500           the default is both
#     % status: 3                 the default is 0
#     % stderr: TEXT              it must appear there; this may be repeated
#     % options: --set memory=16K
#
# A program runs in a copy of its folder, under the translator and then the interpreter, which must
# end in the same state after the same steps and cycles.
set -uo pipefail
shopt -s nullglob
export CORELIFT_CACHE=off
program=$(realpath "$1")
programs=$(dirname "$(realpath "$0")")/programs
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
seconds=${CORELIFT_TEST_SECONDS:-20}
shift
only=
if [[ ${1:-} == -m ]]; then
    only=$2
    shift 2
fi
passed=0 failed=0

# directive NAME: the values of that directive in $source, one a line.
directive() { sed -nE "s/^(.*[[:space:];])?% $1: *(.*[^[:space:]])[[:space:]]*\$/\\2/p" "$source"; }

# run ENGINE: leaves ENGINE.out, ENGINE.err and ENGINE.json in $scratch, and returns the status.
run() {
    local input=${source%.*}.in
    [[ -f $input ]] || input=/dev/null
    rm -rf "$scratch/folder" "$scratch/$1.json"
    cp -r "$(dirname "$source")" "$scratch/folder"
    (cd "$scratch/folder" && exec timeout "$seconds" "$program" run "$(basename "$source")" \
        -m "$machine" --engine "$1" --report "$scratch/$1.json" "${options[@]}") \
        <"$input" >"$scratch/$1.out" 2>"$scratch/$1.err"
}

outcome() { grep -E '^ "(stop|steps|cycles|state)":' "$scratch/$1.json"; }

# Prints what is wrong, if anything.
check() {
    local wanted expected=${source%.*}.out got text
    wanted=$(directive status)
    [[ -f $expected ]] || expected=/dev/null
    run jit
    got=$?
    [[ $got == "${wanted:-0}" ]] || echo "the status is $got, not ${wanted:-0}"
    diff -u --label expected --label printed "$expected" "$scratch/jit.out" | head -n 30
    while IFS= read -r text; do
        grep -qF -- "$text" "$scratch/jit.err" || echo "standard error lacks: $text"
    done < <(directive stderr)
    [[ $got == 0 || $got == 3 ]] || return
    run interp
    [[ $? == "$got" ]] && cmp -s "$scratch/jit.out" "$scratch/interp.out" ||
        echo "the interpreter's status or output is not the translator's"
    diff -u --label interp --label jit <(outcome interp) <(outcome jit)
}

test_source() {
    local source=$1 machine machines faults options
    machines=$(directive machines)
    read -ra options <<<"$(directive options | tr '\n' ' ')"
    for machine in ${machines:-b5500 b7700}; do
        machine=${machine%,}
        [[ -z $only || $machine == "$only" ]] || continue
        faults=$(check)
        if [[ -z $faults ]]; then
            passed=$((passed + 1))
            continue
        fi
        failed=$((failed + 1))
        echo "FAILED ${source#"$programs/"} on the $machine"
        { echo "$faults"; head -n 12 "$scratch/jit.err"; } | sed 's/^/    /'
    done
}

(($#)) || set -- "$programs"
for name; do
    for path in "$name" "$programs/$name" "$programs/$name.alg" ""; do
        [[ -e $path ]] && break
    done
    if [[ -z $path ]]; then
        echo "there is no test called $name" >&2
        exit 2
    fi
    while IFS= read -r source; do
        test_source "$source"
    done < <(find "$(realpath "$path")" -name '*.alg' -o -name '*.xal' -o -name '*.card' | sort)
done
echo "$passed passed, $failed failed"
((passed && !failed))

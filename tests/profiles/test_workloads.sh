# On every workload the profile adds up to the run, and is the same under every engine.
source tests/support/shell.sh

for workload in "$workloads"/*/*.asm; do
    name=$(basename "$(dirname "$workload")")-$(basename "$workload" .asm)
    mapfile -t media < <(sed -n "s|^\W*attach: *\(\w*\)=|--attach=\1=$(dirname "$workload")/|p" "$workload")
    # Those that repeat one piece of code thousands of times show as much with a few dozen.
    mapfile -t fewer < <(sed -nE 's/^(LOOPS|PIECES|CASES) +(=|EQU) +[0-9]{3,}\b.*/-D\1=64/p' "$workload")
    # Far enough that `jit` has begun to record, with a limit that falls inside a block.
    declare -a run=("$workload" "${media[@]}" "${fewer[@]}" -q -DROUNDS=2
        --max-steps "${CORELIFT_PROFILE_STEPS:-40001}")
    corelift run "${run[@]}" --engine interp --report "$name.run" >/dev/null
    for engine in interp jit eager; do
        calls=--calls
        [[ $engine == jit ]] && calls=
        corelift profile "${run[@]}" $calls --engine $engine --format json -o "$name.$engine" >/dev/null
    done
done
python3 "$root/tests/profiles/compare.py" ./*.run

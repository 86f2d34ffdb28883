# Profiles of ALGOL: exact by procedure and line, whatever the engine and wherever the code has lain.
source tests/profiles/consumers.sh
export CORELIFT_CACHE=off
cp "$root"/tests/algol/tools/{calls,overlays}.alg .
# The least memory in which overlays.alg runs. The other programs have the usual.
declare -A memory=([overlays.alg-b5500]=--set=memory=8K [overlays.alg-b7700]=--set=memory=16K)

for machine in b5500 b7700; do
    for name in calls overlays; do
        declare -a run=("$name.alg" -m "$machine" -q ${memory[$name.alg-$machine]:-})
        corelift run "${run[@]}" --engine interp --report "$name.run" >/dev/null
        for engine in interp jit eager; do
            corelift profile "${run[@]}" --calls --engine $engine --format json -o "$name.$engine" >/dev/null
        done
        python3 "$here/compare.py" "$name.run"
        cp "$name.interp" "$name.json"
        corelift profile "$name.json" -o "$name.folded"
        python3 "$root/tests/algol/check_profile.py" "$name" "$name.json" "$name.folded"
    done

    # Without call stacks, the engine counts computed jumps in another way.
    corelift profile "${run[@]}" --engine jit --format json -o "$name.jit" >/dev/null
    python3 "$here/compare.py" "$name.run"

    corelift profile calls.json >text
    holds text '^Parts: +program [0-9.]+%, run-time [0-9.]+%, control program [0-9.]+%$'
    holds text '[0-9]  factorial$'
    holds text ' 2400 .* calls.alg:13 +if n = 0 then$'
    holds text '[0-9]  run-time/'
    corelift profile calls.json -o calls.callgrind
    holds calls.callgrind '^c?ob=\([0-9]\) run-time$'
    holds calls.callgrind '^c?fn=\([0-9]+\) factorial$'
    holds calls.callgrind '^c?f[il]=\([0-9]+\) calls.alg$'
    corelift profile calls.json -o calls.pprof
    gzip -dc <calls.pprof >unpacked
    for text in factorial calls.alg "control program"; do
        grep -qaF "$text" unpacked
    done

    # A core image carries its map, and so does a snapshot.
    corelift compile calls.alg -m "$machine" -o calls.core
    corelift profile calls.core -q --format json -o image.json >/dev/null
    same "$(json image.json "[(l['line'], l['cycles']) for l in r['by_line']]")" \
        "$(json calls.json "[(l['line'], l['cycles']) for l in r['by_line']]")"
    corelift run calls.alg -m "$machine" -q --max-steps "$(json calls.json "r['steps'] // 2")" --save half.snapshot
    corelift profile half.snapshot -q --format folded -o half.folded >/dev/null
    holds half.folded 'dive;calls.alg:31 '
done

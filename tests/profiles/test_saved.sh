# Profiles in JSON: the stored format, --diff and --use-profile; and options that are refused.
source tests/profiles/consumers.sh
fixture=$here/counted-v1.json

status 0 'Hot spots:  INNER 33.3%, STEM 28.3%' corelift profile "$fixture"
status 0 '8| INNER     RJM    TWIG' corelift profile "$fixture" --annotate
status 0 'Time:       0.000297 s on the cdc-pp, at 1 MHz' corelift profile "$fixture"
status 0 '    0.000072  24.2%             72' corelift profile "$fixture" --seconds
# That profile has no steps for its calls, and says so.
status 0 'desc: Steps: never inclusive' corelift profile "$fixture" --format callgrind
comparable() { sed -E 's| .*/| |; /^desc: Steps/d; /^calls=/{n;s/ [0-9]+$//}'; }
for format in folded callgrind; do
    same "$(corelift profile "$fixture" --format $format | comparable)" "$(counted --format $format | comparable)"
done
counted --format json --calls -o same.json
status 0 'Every symbol has the same cycles' corelift profile --diff "$fixture" same.json
# A run's text is made from an abridged profile, and shows what the whole one would.
for rows in 1 3 100; do
    same "$(counted --engine interp --annotate --calls --top $rows)" \
        "$(counted --engine interp --format json --calls -o whole.json && corelift profile whole.json --annotate --top $rows)"
done

# Two more trips of the inner loop each time: 6 more calls, of 22 cycles in all. The code has moved.
sed -e 's/^OUTER     LDN    4/OUTER     LDN    6/; s/^START/          BSS    5\n&/' "$here/counted.asm" >more.asm
corelift profile more.asm -q --max-steps 198 --format json --calls -o more.json
corelift profile --diff "$fixture" more.json >changed
holds changed '^ +297 +429 +\+132 +\+44.4%  cycles$'
holds changed '^ +99 +141 +\+42 +\+42.4%  INNER$'
holds changed '^ +180 +270 +\+90 +\+50.0%  STEM$'
corelift profile --diff more.json "$fixture" -o changed.json
same "$(json changed.json 'r["totals"][0]["change"], len(r["by_symbol"])')" "-132 7"

# Too short a run for the translator to take notice, unless it is told to.
declare -a short=("$workloads/b5500/sieve.asm" -q --max-steps 3000)
corelift profile "${short[@]}" --format json -o sieve.json
corelift run "${short[@]}" --max-steps 20000 --report cold.json
corelift run "${short[@]}" --max-steps 20000 --report told.json --use-profile sieve.json
same "$(json told.json 'r["state"]')" "$(json cold.json 'r["state"]')"
(($(json told.json 'r["translated_steps"]') > $(json cold.json 'r["translated_steps"]')))

# Two machines are compared in seconds. Their manuals give clocks of 1 MHz and 16 MHz.
for machine in b5500 b7700; do
    corelift profile "$root/examples/$machine/first.asm" -q -o $machine.json
done
corelift profile --diff b5500.json b7700.json >across
holds across "^ +$(json b5500.json 'f"{r['"'cycles'"'] / 1e6:.6f}"') +$(json b7700.json 'f"{r['"'cycles'"'] / 16e6:.6f}"') +[0-9.]+  seconds$"
holds across '^ +0.0005[0-9]+ +0.0000[0-9]+ +[0-9.]+  square$'
holds across "^The b7700's times are estimates"
status 0 'at 1 MHz; an estimate, since' corelift profile b5500.json

sed 's/"profile_version": 1/"profile_version": 2/' "$fixture" >later.json
sed 's/"key": "[0-9A-Fa-f]*"/"key": "FFFFFF"/' sieve.json >wild.json
head -c 900 "$fixture" >cut.json
status 2 'later.json: a profile of version 2' corelift profile later.json
status 2 'not JSON' corelift profile --diff cut.json same.json
status 2 'cold.json: not a profile' corelift profile --diff cold.json same.json
status 2 'needs two profiles' corelift profile --diff same.json
status 2 'text or json' corelift profile --diff same.json same.json --format html
status 2 'destroy an input' corelift profile same.json -o same.json
status 2 'destroy an input' counted --symbols names.core -o names.core
status 2 'same.json: it is a profile of the cdc-pp' corelift run "${short[@]}" --use-profile same.json
status 2 'wild.json: block 0: ' corelift run "${short[@]}" --use-profile wild.json
status 2 '--symbols: names.core' corelift run "${short[@]}" --symbols names.core
status 2 "unknown format 'svg'" counted --format svg
status 2 'expected FROM:TO' counted --cycles 5
status 2 'ends before it begins' counted --cycles 9:5
status 0 'before the span began' counted --cycles 1000:

# Rows that name rows which are not there, or themselves, harm no writer.
sed -E 's/"(parent)": null/"\1": 0/; s/"(routine|from|to|block|file)": [12]\b/"\1": 99999/' "$fixture" >odd.json
for format in text json callgrind pprof folded html; do
    corelift profile odd.json --annotate --format $format -o "odd.$format.out"
    [[ -s odd.$format.out ]]
done

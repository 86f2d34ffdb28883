#!/usr/bin/env bash
# Keyboards, scripts, recordings and snapshots.
source tests/support/shell.sh
cp "$root/tests/fixtures/echo.asm" .
outcome='r["state"], r["steps"], r["cycles"]'

same "$(printf 'ONE\ntwo\r\nQ\nNEVER\n' | corelift run echo.asm -q --record log --report a.json)" \
    $'READY\nONE\nTWO'
for engine in interp eager; do
    same "$(corelift run echo.asm -q --engine $engine --replay log --report b.json)" $'READY\nONE\nTWO'
    same "$(json b.json "$outcome")" "$(json a.json "$outcome")"
done
status 0 'no difference' corelift validate echo.asm --replay log

cat >job.conf <<'END'
program echo.asm   # beside this file
channels = 2
wait READY
idle
type "HELLO THERE"
wait THERE
stop 7
END
status 7 'HELLO THERE' corelift run job.conf
sed -i 's/wait THERE/wait GOODBYE/' job.conf
status 3 'job.conf:6: the guest never printed "GOODBYE"' corelift run job.conf

# A wait ends at the same cycle however the host's time divides the run, and may time out.
prompts=$root/tests/fixtures/prompts
printf 'program %s\nwait READY\nsave at.snap\nstop\n' "$prompts/b5500.asm" >job.conf
corelift run -q job.conf --report a.json >said
corelift run -q job.conf --report b.json --speed 3.7 >said
same "$(json b.json "$outcome")" "$(json a.json "$outcome")"
printf 'program at.snap\ntimeout 30\nwait NEVER\n' >job.conf
status 3 'job.conf:3: the guest never printed "NEVER"' corelift run job.conf
grep -q '(30\.[0-9]* s on the b5500)' said

# A pipe's line is waited for, however late, if the guest reads its keyboard.
for prompt in echo.asm "$prompts"/*.asm; do
    { echo Z; sleep 0.5; printf 'Y\nQ\n'; } | corelift run -q "$prompt" >"${prompt##*/}.txt" &
done
wait
for prompt in echo.asm "$prompts"/*.asm; do
    same "$(tr -d ' \n' <"${prompt##*/}.txt")" READYZY
done
status 2 "standard input:2: b5500 has no unit 'XX'" corelift run echo.asm < <(printf 'A\n~detach XX\n')

# Two orders at one stop are replayed at that stop; and a recording of version 1 stays readable.
printf '~attach MTA=t.tap,new\n~ring MTA=off\nHI\n' | corelift run -q echo.asm --record log --report a.json >said
corelift run -q echo.asm --replay log --report b.json >said
same "$(json b.json "$outcome")" "$(json a.json "$outcome")"
status 4 SECOND corelift run echo.asm --replay "$root/tests/fixtures/echo-v1.recording"
echo 'recording 3' >log
status 2 'needs a later release' corelift run echo.asm --replay log

# Buttons: start goes on after a halt, and a load in mid-transfer starts afresh.
printf '        MACHINE b5500\n        VAR n\n        HALT\n        LITC 7\n        STD n\n        HALT\n' >halt.asm
printf '        MACHINE b7700\n        VAR n\n        STOP\n        PUSH 7\n        STOD n\n        STOP\n' >stop.asm
for program_name in halt stop; do
    printf 'program %s.asm\nidle\npress start\n' $program_name >job.conf
    status 0 0000000007 corelift run job.conf --dump n:1
done
printf 'program echo.asm\nat 100\npress halt\n' >job.conf
status 0 'halted by the operator' corelift run job.conf
printf 'program echo.asm\npress load\n' >job.conf
status 2 'job.conf:2: say which unit to load from' corelift run job.conf

# No run is quicker than its --speed allows.
corelift run -q "$prompts/b5500.asm" --speed 20 --max-cycles 8000000 --report a.json >said
same "$(json a.json 'r["seconds"] >= 0.34')" True
status 2 'expected `real`, or a number' corelift run echo.asm --speed fast

# A card is in the reader and a line is on its way to the printer at some of these stops.
listing=(-q "$workloads/b5500/listing.asm" -DROUNDS=1 --attach "CRA=$workloads/b5500/listing.card")
corelift run "${listing[@]}" --report whole.json >whole.txt
for cycles in 20000 95000 700001; do
    corelift run "${listing[@]}" --engine eager --max-cycles $cycles --save s.snap >parts.txt
    corelift run -q s.snap --engine interp --report rest.json --dump answer:1 >>parts.txt
    same "$(json rest.json "$outcome")" "$(json whole.json "$outcome")"
    cmp parts.txt whole.txt
done

head -c 200 s.snap >short.snap
status 2 'short.snap: the snapshot is damaged: it is cut short' corelift run short.snap
change() { python3 -c "b = bytearray(open('s.snap', 'rb').read()); b[$1] ^= 2; open('$2', 'wb').write(b)"; }
change 100 flipped.snap
status 2 'its checksum is wrong' corelift run flipped.snap
change 19 newer.snap
status 2 'needs a later release' corelift run newer.snap

# Every snapshot that a release has written still runs to its end.
status 0 '0012    CARD 12' corelift run "$root/tests/fixtures/listing-v1.snap"

# An answer is typed once the question has been printed, and `idle` ends though a timer runs.
export CORELIFT_CACHE=off
cp "$root/tests/fixtures/answer.asm" .
for pause in '' idle; do
    printf 'program answer.asm\ntimeout 30\nwait PLEASE\n%s\ntype ZED\nwait ZED\nstop 0\n' "$pause" >job.conf
    status 0 ZED corelift run job.conf --engine interp --record log --report a.json
    status 0 ZED corelift run job.conf --replay log --report b.json
    same "$(json b.json "$outcome")" "$(json a.json "$outcome")"
done
for machine in b5500 b7700 ibm7030 b1900 cdc-pp; do
    printf 'program %s\ntimeout 30\nidle\nstop 5\n' "$prompts/$machine.asm" >job.conf
    status 5 'stopped by the script' corelift run job.conf
done
printf 'program answer.asm\ntimeout 1\nidle\nstop\n' >job.conf
status 3 'job.conf:3: the guest never became idle' corelift run job.conf

# A recording of version 1 keeps its script's timing. The figures are the first release's.
printf 'program answer.asm\nwait PLEASE\ntype ZED\nidle\nstop 9\n' >job.conf
printf 'recording 1\nat 20000000\nstop "0"\n' >log
status 9 PLEASE corelift run -q job.conf --replay log --report a.json
same "$(json a.json 'r["steps"], r["cycles"], r["state"]')" '37517 100047 793be78e866c9354723d7e910a288669'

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

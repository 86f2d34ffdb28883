#!/usr/bin/env bash
# The console programs EYE, KAL, PAC, SNK and TTT. They are not ours to keep: $CORELIFT_CGAMES is
# the path of NOS2.8.7/opt/cgames.job in DtCyber.
[[ -n ${CORELIFT_CGAMES:-} ]] || { echo "skipped: CORELIFT_CGAMES is not set"; exit 77; }
job=$(realpath "$CORELIFT_CGAMES")
source tests/support/shell.sh

printf 'delay 300000\nkeys S\ndelay 100000\nkeys 5\n' >keys
for program_and_text in EYE: KAL:'*' PAC:'C Y B E R' SNK: TTT:'TO MAKE A MOVE'; do
    name=${program_and_text%%:*} text=${program_and_text#*:}
    sed -n "/^ *IDENT  *$name,/,/^ *END *\$/p" "$job" >"$name.asm"
    corelift media deadstart -m cdc-pp "$name.asm" -o tape
    status 0 'no difference' corelift validate -m cdc-pp --attach MT0=tape --boot MT0 --replay keys \
        --set glow=500 --attach SCREEN=screen.txt --max-cycles 3000000
    (($(tr -d ' |\n' <screen.txt | wc -c) > 200))
    grep -qF "$text" screen.txt
done

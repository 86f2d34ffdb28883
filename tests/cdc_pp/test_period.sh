#!/usr/bin/env bash
# The console programs EYE, KAL, PAC, SNK and TTT. They are not ours to keep: $CORELIFT_CGAMES is
# the path of NOS2.8.7/opt/cgames.job in DtCyber.
[[ -n ${CORELIFT_CGAMES:-} ]] || { echo "skipped: CORELIFT_CGAMES is not set"; exit 77; }
job=$(realpath "$CORELIFT_CGAMES")
source tests/support/shell.sh

export LC_ALL=C.UTF-8 # a character of the screens may be several bytes

printf 'delay 300000\nkeys S\ndelay 100000\nkeys 5\n' >keys

# Runs a program for three seconds, and leaves what it drew last in screen.txt.
play() {
    sed -n "/^ *IDENT  *$1,/,/^ *END *\$/p" "$job" >"$1.asm"
    corelift media deadstart -m cdc-pp "$1.asm" -o tape
    status 0 'no difference' corelift validate -m cdc-pp --attach MT0=tape --boot MT0 --replay keys \
        --set glow=500 --attach SCREEN=screen.txt --max-cycles 3000000
    (($(tr -d ' |\n' <screen.txt | wc -c) > 200))
}

# Every line of text that covers the heights from $1 to $2 must match $3. A screen has 512 points
# each way, with height 0 at the bottom, and a character covers 8 by 8 of them.
heights_show() {
    local first=$((64 - $2 / 8)) last=$((64 - $1 / 8))
    (($(sed -n "$first,${last}p" screen.txt | grep -cE "$3") == last - first + 1))
}

play KAL
grep -qF '*' screen.txt
play PAC
grep -qF 'C Y B E R' screen.txt
play TTT
grep -qF 'TO MAKE A MOVE' screen.txt

# By now both eyes squint. Their outline is the source's table EYD2: two arcs that rise 124B above
# and fall as far below the centre, which is at (252, 252).
play EYE
heights_show 336 336 '^.{31}[^ ].{32}\|.{31}[^ ]'
heights_show 168 168 '^.{31}[^ ].{32}\|.{31}[^ ]'
heights_show 344 511 '^[ |]+$'
heights_show 0 167 '^[ |]+$'

# The source's tables HY and VX give the walls, which are all on the left screen. These are the
# three that no snake has pushed far: x from 64 to 384 at height 384, x from 128 to 448 at height
# 320, and heights 64 to 256 at x = 256.
play SNK
heights_show 384 384 '^.{7} [^ ]{40} '
heights_show 320 320 '^.{16}[^ ]{40} '
heights_show 72 255 '^.{32}[^ ]'
heights_show 0 511 '\| {64}\|$'

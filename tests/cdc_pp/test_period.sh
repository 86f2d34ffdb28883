#!/usr/bin/env bash
# The nine PP programs among the console games. They are not ours to keep: $CORELIFT_CGAMES is the
# path of NOS2.8.7/opt/cgames.job in DtCyber.
[[ -n ${CORELIFT_CGAMES:-} ]] || { echo "skipped: CORELIFT_CGAMES is not set"; exit 77; }
job=$(realpath "$CORELIFT_CGAMES")
source tests/support/shell.sh

export LC_ALL=C.UTF-8 # a character of the screens may be several bytes

printf 'delay 300000\nkeys S\ndelay 100000\nkeys 5\n' >keys

extract() { sed -n "/^ *IDENT  *$1,/,/^ *END *\$/p" "$job" >"$1.asm"; }

# Runs a program for three seconds, and leaves what it drew last in screen.txt.
play() {
    extract "$1"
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

# MIC's message is in large characters, which take four columns each.
play MIC
grep -qF 'M   I   C   K   E   Y' screen.txt

# The other three draw what a central program asks for. Each is given a caller whose field starts at
# 1000, with the table that standard input describes at its address 100, and some text at 200.
serve() {
    extract "$1"
    {
        cat <<-CALLER
          BASE   M
          ORG    54
          CON    100,10,10   THE END OF THE INPUT REGISTER, THEN RA AND FL
          .SPACE cm
          ORG    1200
          VFD    12/6100,12/7400,36/6HCALLER
CALLER
        cat
        printf '          .SPACE pp0\n          BASE   D\n          .INCLUDE "%s.asm"\n' "$1"
    } >caller.asm
    rm -f screen.txt
    status 0 'no difference' corelift validate -m cdc-pp caller.asm --attach SCREEN=screen.txt \
        --max-cycles 200000
    grep -qF CALLER screen.txt
}

serve_all() {
    # A descriptor has a function, an intensity, and the first and last addresses of its text.
    serve LUN <<-TABLE
          ORG    1104
          CON    300,150,151
          ORG    1150
          VFD    12/1,18/200,30/201
TABLE
    serve DUD <<-TABLE
          ORG    1105
          CON    300,0,150,151
          ORG    1150
          VFD    6/1,6/1,18/200,30/201
TABLE
    # A control word has x, y, a brightness, and the length and address of its text.
    serve ABC <<-TABLE
          ORG    1100
          CON    150
          VFD    12/0,18/300,30/301
          ORG    1150
          CON    1
          VFD    12/100,12/400,12/100,6/1,18/200
TABLE
}

# First with our stand-ins, and then with the three common decks that the job itself has.
serve_all
for deck in COMPCAA COMSDUD COMSLUN; do
    sed -n "/^ *CTEXT  *$deck /,/^ *ENDX/p" "$job" >"$deck.inc"
    [[ -s $deck.inc ]]
done
serve_all

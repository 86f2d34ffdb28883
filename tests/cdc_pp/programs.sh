# shellcheck shell=bash
# Short PP programs, for the tests of devices.
source tests/support/shell.sh

# pp STATEMENTS OPTION...: runs them, in octal, and leaves the eight words from 1000 in $words.
pp() {
    { printf '* machine: cdc-pp\n  BASE O\n'; tr '|' '\n' <<<"$1|UJN *" | sed 's/^/  /'; } >pp.asm
    shift
    status 0 'no difference' corelift validate pp.asm --engine eager --report r.json --dump 1000:8 "$@"
    words=$(json r.json '*r["mem"].values()')
}
ask() { echo "FNC $1,$2|ACN $2|IAN $2|DCN $2+40|STM $3"; }
move() { echo "FNC $2,$3|ACN $3|LDC $4|$1 $5,$3|DCN $3+40"; }

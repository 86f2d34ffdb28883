# Sourced by each shell test. It works in a folder of its own; $root is the source tree.
set -euo pipefail
program=$1 root=$PWD workloads=$PWD/bench/workloads
cd "$(mktemp -d)"
trap 'rm -rf "$PWD"' EXIT
trap 'echo "failed at ${BASH_SOURCE[0]}:$LINENO: $BASH_COMMAND" >&2' ERR
exec </dev/null

corelift() { "$program" "$@"; }

# status N TEXT COMMAND...: the command ends with status N, and says TEXT on one of its outputs.
status() {
    local wanted=$1 text=$2 got=0
    shift 2
    "$@" >said 2>&1 || got=$?
    [[ $got == "$wanted" ]] && grep -qF -- "$text" said && return
    echo "line ${BASH_LINENO[0]}: wanted $wanted and '$text' from $*, but got $got:" >&2
    cat said >&2
    exit 1
}

# json FILE EXPRESSION: prints a Python expression of the file's contents, which are `r`.
json() { python3 -c "import json, sys; r = json.load(open(sys.argv[1])); print($2)" "$1"; }

same() {
    [[ $1 == "$2" ]] && return
    echo "line ${BASH_LINENO[0]}: '$1' is not '$2'" >&2
    exit 1
}

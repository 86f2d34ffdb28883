# scripts/layers passes the tree, and refuses each kind of include that points the wrong way.
set -euo pipefail
tree=$(mktemp -d)
trap 'rm -rf "$tree"' EXIT
scripts/layers

refuses() {
    mkdir -p "$tree/$(dirname "$1")"
    echo "#include \"$2\"" >"$tree/$1"
    if scripts/layers "$tree" 2>"$tree/said" || ! grep -qF "$1:1: cannot include $2: $3" "$tree/said"; then
        echo "$1 was allowed $2, or refused for another reason: $(cat "$tree/said")"
        exit 1
    fi
    rm "$tree/$1"
}
refuses support/a.c ir/ir.h "support/ lies below ir/"
refuses runtime/jit/a.h devices/unit.h "runtime/ lies below devices/"
refuses session/a.c frontend/b7700/word.h "frontend/b7700/ is private"
refuses frontend/b1900/lift/a.c frontend/cdc_pp/state.h "frontend/cdc_pp/ is private"
refuses ir/a.c ../runtime/vm.h "a header is named from the top of the tree"

# Sourced by the tests that read a profile with another project's tool.
source tests/support/shell.sh
here=$root/tests/profiles

# need PACKAGE PROGRAM
need() {
    command -v "$2" >/dev/null && return
    echo "skipped: there is no $2; it is in the Debian package $1"
    exit 77
}

counted() { corelift profile "$here/counted.asm" -q --max-steps 138 --engine interp "$@"; }

# The same program as a core image, under names that mean something to one format or another.
corelift asm "$here/counted.asm" |
    sed -e 's|symbol START|symbol </script><script>document.title="taken"</script><!--|' \
        -e 's|symbol STEM|symbol (1);a\&b\\"é|' -e 's|symbol TIP|symbol <img/src=x/onerror=document.title="taken">|' >names.core
names() { corelift profile names.core -q --max-steps 138 --engine interp "$@"; }

# holds FILE PATTERN
holds() {
    grep -qE -- "$2" "$1" && return
    echo "line ${BASH_LINENO[0]}: nothing like '$2' in:" >&2
    head -c 6000 "$1" >&2
    exit 1
}

# browse PAGE: leaves what its scripts print in `log`.
browse() {
    declare -a flags=(--headless --disable-gpu --disable-quic --no-first-run --disable-sync
        --disable-background-networking --disable-component-update "--user-data-dir=$PWD/browser"
        --enable-logging=stderr --virtual-time-budget=2000 --dump-dom)
    ((EUID != 0)) || flags+=(--no-sandbox)
    chromium "${flags[@]}" "file://$PWD/$1" 2>log >/dev/null
}

#!/usr/bin/env bash
# Installs to a scratch prefix, moves that, and uses everything in it.
source tests/support/shell.sh
build=$(dirname "$program")
if grep -q '^CORELIFT_SANITIZE:STRING=.' "$build/CMakeCache.txt"; then
    echo "skipped: a library built with sanitizers needs them in its users too"
    exit 77
fi

cmake --install "$build" --prefix "$PWD/first" >/dev/null
prefix="$PWD/moved here"
mv first "$prefix"
mkdir links
ln -s "$prefix/bin/corelift" links/
PATH=$PWD/links:$PATH program=$PWD/links/corelift examples=$prefix/share/corelift/examples

# Every machine has an example, but the B5000, which shares its successor's.
for machine in $(corelift machines | sed -n 's/^\([^ :]*\):.*/\1/p' | grep -vx b5000); do
    status 0 'GREETINGS FROM THE' corelift run "$examples/$machine/hello.asm"
    status 0 'no difference' corelift validate "$examples/$machine/hello.asm"
    status 0 'cycles' corelift profile "$examples/$machine/first.asm"
done

# The assembler's libraries are the installation's, and no others.
printf ' MACHINE b5500\n INCLUDE "algol.inc"\n' >uses.asm
echo ' ERROR "the installed one"' >>"$prefix/share/corelift/lib/b5500/algol.inc"
status 2 'the installed one' corelift asm uses.asm
library=$(find "$prefix" -name libcorelift.so) libdir=$(dirname "$library")

# The library exports the header's functions, and nothing else.
same "$(nm -D --defined-only "$library" | awk '$2 == "T" { print $3 }' | sort)" \
    "$(sed -n 's/^[a-zA-Z].*[ *]\(corelift_[a-z_]*\)(.*/\1/p' "$prefix/include/corelift.h" | sort)"

export PKG_CONFIG_PATH=$libdir/pkgconfig
same "corelift $(pkg-config --modversion corelift)" "$(corelift --version)"
flags=$(pkg-config --cflags --libs corelift)
eval "cc -std=c99 -pedantic -Wall -Werror \"\$examples/embed/embed.c\" $flags -o embed"
eval "c++ -Wall -Werror -x c++ \"\$examples/embed/embed.c\" $flags -o embed++"
cmake -S "$examples/embed" -B found -DCMAKE_PREFIX_PATH="$prefix" >/dev/null
cmake --build found >/dev/null
status 0 'total = 385' found/embed b5500 "$examples/b5500/first.asm" total
export LD_LIBRARY_PATH=$libdir
status 0 'MEAN 16.0' found/device b7700 CR
status 0 'hottest: MORE, with 550 of' ./embed++ cdc-pp "$examples/cdc-pp/first.asm"
status 0 'GREETINGS FROM THE B7700' ./embed b7700 "$examples/b7700/hello.asm"
status 1 'the installed one' ./embed b5500 uses.asm
rm "$prefix/share/corelift/lib/b5500/algol.inc"
status 2 "cannot find 'algol.inc'" corelift asm uses.asm

# offers WORD...: what completion offers for the last word.
source "$prefix/share/bash-completion/completions/corelift"
offers() {
    COMP_WORDS=("$program" "$@") COMP_CWORD=$#
    _corelift "$program" "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}" || true
    echo "${COMPREPLY[*]}"
}
same "$(offers pro)" profile
same "$(offers run --max-)" '--max-cycles --max-steps'
same "$(offers run --engine '')" 'eager interp jit'
same "$(offers profile --format = f)" folded
same "$(offers run -m cd)" cdc-pp
same "$(offers run -m b5500 --attach CR)" 'CRA= CRB='
same "$(offers run --machine = cdc-pp --boot D)" DK
same "$(offers run -m b5500 --set proc)" 'processors='
same "$(offers media con)" convert
same "$(offers run --report '')" ''

# Every option that a command takes is offered, and is in its part of the man page.
gzip -dc "$prefix/share/man/man1/corelift.1.gz" | sed 's/\\-/-/g' >page
for command in $(offers '' | tr ' ' '\n' | grep -v '^-'); do
    options=$(corelift "$command" --usage | grep -o -- '\[--[a-z-]*' | tr -d '[' | sort -u)
    same "$(offers "$command" -)" "$(xargs <<<"$options")"
    same "$(sed -n "/^\.SS $command\$/,/^\.S[SH] /p" page | sed -n '/^\.TP/{n;p}' |
        grep -o -- '--[a-z-]*' | sort -u)" "$(grep -vx -e --help -e --usage <<<"$options")"
done
grep -q CORELIFT_CACHE page

if type dpkg-shlibdeps file >/dev/null; then
    cpack --config "$build/CPackConfig.cmake" -B "$PWD" -D CPACK_DEBIAN_COMPRESSION_TYPE=gzip >/dev/null
    depends=$(dpkg-deb --field corelift_*.deb Depends)
    [[ $depends == *libllvm* && $depends == *libjansson* ]]
    dpkg-deb --extract corelift_*.deb unpacked
    status 0 'GREETINGS' unpacked/usr/bin/corelift run unpacked/usr/share/corelift/examples/b7700/hello.asm
fi

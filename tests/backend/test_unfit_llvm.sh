#!/usr/bin/env bash
# The build refuses an LLVM that cannot work, and says why.
source tests/support/shell.sh

# refuses TEXT VERSION INCLUDEDIR: configures with an llvm-config that gives those, and no library.
refuses() {
    printf '#!/bin/sh\ncase $1 in --version) echo %s ;; --includedir) echo %s ;; esac\n' "$2" "$3" \
        >llvm-config
    chmod +x llvm-config
    status 1 'The LLVM of' cmake -S "$root" -B build -G Ninja -DLLVM_CONFIG="$PWD/llvm-config"
    same "$(tr -s ' \n' ' ' <said | grep -c "$1")" 1
}

mkdir -p include/llvm-c
touch include/llvm-c/LLJIT.h
refuses '16 or later is needed' 14.0.6 "$PWD/include"
refuses 'has no headers' 19.1.7 "$PWD/nowhere"
refuses 'not built as one shared library' 19.1.7 "$PWD/include"

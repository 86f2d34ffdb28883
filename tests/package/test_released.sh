#!/usr/bin/env bash
# What was written against the first release runs unchanged. Add to this; never edit it to pass.
source tests/support/shell.sh
export CORELIFT_CACHE=off
build=$(dirname "$program") first=$root/examples/b5500/first.asm

corelift asm "$first" -m b5500 -o first.core --listing first.lst
corelift run first.core -q --engine interp --set memory=16K --max-steps 20 --save part.snap \
    --record log --trace-io io --report part.json
same "$(json part.json 'r["machine"], r["engine"], r["stop"], r["steps"]')" 'b5500 interp max-steps 20'
corelift run part.snap --quiet --engine eager --max-cycles 100000 --dump total:1 --report end.json
same "$(json end.json 'sorted({"version", "machine", "engine", "stop", "message", "steps", "cycles", "translated_steps", "skipped_steps", "regions_installed", "regions_from_disk", "evictions", "heap_bytes", "timing_version", "seconds", "compile_seconds", "state", "regs", "mem", "processors"} - set(r))')" '[]'
status 0 '0000000000000601' corelift run "$first" --dump total:1 --speed 1000 # 385
corelift profile "$first" -q --format json --calls -o profile.json
status 0 'cycles' corelift profile "$first" --top 3 --annotate --use-profile profile.json
corelift profile --diff profile.json profile.json >said
status 0 'no difference' corelift validate "$first" --engine eager
corelift vectors first.core --record steps.jsonl --count 3 --every 2 2>said
status 0 '3 passed, 0 failed' corelift vectors steps.jsonl
status 0 'LITC' corelift disasm first.core --symbols "$first"
corelift media create blank.tap
corelift media list blank.tap >said
status 0 'MTA' corelift machines b5500
printf "step\nquit 4\n" >commands
status 4 "" corelift debug first.core <commands

# The released header's functions keep their types, and its other types their layout and values.
old=$root/tests/fixtures/released
functions=$(sed -n 's/^[a-zA-Z].*[ *]\(corelift_[a-z_]*\)(.*/\1/p' "$old/corelift.h")
{
    echo '#include "corelift.h"'
    echo '#include <stdio.h>'
    cc -E -P -fpreprocessed -w "$old/corelift.h" | tr '\n' ' ' |
        grep -oE '(const char|Corelift|void|bool|CoreliftStop|uint64_t) \*?corelift_[a-z_]*\([^;]*;'
    echo 'int main(void) {'
    for name in $functions; do echo "void (*volatile use_$name)(void) = (void (*)(void))$name;"; done
    for value in CORELIFT_{JIT,INTERP,EAGER,PAUSED,HALTED,FAULT,ERROR,NO_LIMIT,DIGEST_SIZE} \
        'sizeof(Corelift'{Error,Address,Block}')' 'offsetof(CoreliftAddress,'{space,word}')' \
        'offsetof(CoreliftTransfer,'{unit,cycle,amount,output,text,text_size}')' \
        'offsetof(CoreliftBlock,'{address,position,processor,symbol,executions,steps,cycles}')'; do
        echo "printf(\"$value %llu\\n\", (unsigned long long)$value);"
    done
    echo '}'
} >uses.c
same "$(grep -c '^[a-zA-Z].* \*\?corelift_.*);$' uses.c)" "$(wc -w <<<"$functions")"
cc -fsyntax-only -I"$root/include" uses.c
if grep -q '^CORELIFT_SANITIZE:STRING=.' "$build/CMakeCache.txt"; then
    exit 0 # a library built with sanitizers needs them in its users too
fi
export LD_LIBRARY_PATH=$build
cc -I"$old" uses.c -L"$build" -lcorelift -o then
cc -I"$root/include" uses.c -L"$build" -lcorelift -o now
same "$(./now)" "$(./then)"
cc -I"$old" "$root/examples/embed/embed.c" -L"$build" -lcorelift -o embed
status 0 'total = 385' ./embed b5500 "$first" total

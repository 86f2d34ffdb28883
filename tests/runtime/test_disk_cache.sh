#!/usr/bin/env bash
# The disk cache saves compiling, and never changes a result.
source tests/support/shell.sh
export CORELIFT_CACHE=$PWD/cache
cp "$workloads/b5500/flat.asm" job.asm

# Runs the job under jit, checks its final state against the interpreter's, and prints how many
# regions came from the disk. LLVM makes all the code, so that there is always enough to keep.
from_disk() {
    local report=report.$BASHPID
    CORELIFT_ONLY_LLVM=1 corelift run -q job.asm -DPIECES=40 -DROUNDS=$rounds --report "$report" "$@"
    corelift run -q job.asm -DPIECES=40 -DROUNDS=$rounds --engine interp --report "$report.interp" "$@"
    same "$(json "$report" 'r["state"]')" "$(json "$report.interp" 'r["state"]')"
    json "$report" 'r["regions_from_disk"]'
}
shopt -s inherit_errexit

# A run must last until the compile thread has delivered.
for ((rounds = 20000; ; rounds *= 2)); do
    count=$(from_disk)
    same "$count" 0
    [[ -z $(ls cache 2>/dev/null) ]] || break
    ((rounds < 2000000))
done
rounds=2000
same "$(stat -c %a cache cache/* | xargs)" "700 600"
count=$(from_disk)
((count > 0))
cp -a cache whole

# Other code at the same addresses, another memory size, damage, and a folder that others can write.
sed -i 's/389/391/g' job.asm
count=$(from_disk)
same "$count" 0
sed -i 's/391/389/g' job.asm
restore() { rm -rf cache && cp -a whole cache; }
for spoil in : 'truncate -s -9 cache/*' 'chmod 777 cache' \
    'printf wrong | dd of="$(echo cache/*)" bs=1 seek=900 conv=notrunc status=none'; do
    restore
    eval "$spoil"
    count=$([[ $spoil == : ]] && from_disk --set memory=16K || from_disk)
    same "$count" 0
done

# Several runs at once, with the cache full and then empty.
for empty in false true; do
    restore
    ! $empty || rm cache/*
    from_disk >/dev/null &
    first=$!
    from_disk >/dev/null
    wait $first
done

# Past its bound, the files used least recently go.
restore
truncate -s 2M cache/old.regions
touch -d yesterday cache/old.regions
cp job.asm other.asm
for ((rounds = 20000; rounds < 2000000; rounds *= 2)); do
    CORELIFT_CACHE_MB=1 corelift run -q other.asm -DPIECES=40 -DROUNDS=$rounds
    [[ -e cache/old.regions ]] || break
done
same "$(find cache -type f | wc -l) $(du -sm --apparent-size cache | cut -f1)" "2 1"

# Optimised code is kept too. This loop's constant stores tempt LLVM to refer to data of its own.
export CORELIFT_CACHE=$PWD/optimised
unset CORELIFT_CACHE_MB
sieve() {
    CORELIFT_TRACE=1 corelift run -q "$workloads/b7700/sieve.asm" -DROUNDS=1000000 --max-steps "$1" 2>trace
    grep -q 'installed a region' trace
}
for ((steps = 1000000000; steps < 100000000000; steps *= 2)); do
    if sieve $steps; then break; fi
done
sieve 5000000

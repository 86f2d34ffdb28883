# GDB knows translated code by its guest's name, and finds the frames above it.
source tests/profiles/consumers.sh
need gdb gdb

export ASAN_OPTIONS=detect_leaks=0
declare -a gdb=(gdb -batch -nx -iex 'set debuginfod enabled off')
if ! "${gdb[@]}" -ex run true 2>&1 | grep -q 'exited normally'; then
    echo "skipped: GDB cannot trace a process here"
    exit 77
fi
"${gdb[@]}" -ex 'break __jit_debug_register_code' -ex run -ex finish -ex delete \
    -ex "break *(&'b5500:main')" \
    -ex continue -ex 'stepi 12' -ex backtrace -ex kill \
    --args "$program" run "$workloads/b5500/sieve.asm" -DROUNDS=1 --engine eager >said 2>&1
holds said '^#0 .* in b5500:main '
holds said '^#[1-9] .* vm_run '

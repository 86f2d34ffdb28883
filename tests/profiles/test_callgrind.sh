source tests/profiles/consumers.sh
need valgrind callgrind_annotate

counted --format callgrind -o counted.out
callgrind_annotate --threshold=100 counted.out >own 2>warnings
holds own '^297 .* 138 .*PROGRAM TOTALS$'
holds own '^111 .* 51 .*counted.asm:START$'
holds own '^108 .* 48 .*counted.asm:STEM$'
holds own '^ *78 .* 39 .*counted.asm:TIP$'
holds own '^ *39 .* 13 .*TIP +AOD +4'
holds own '^ *180 .*=> .*STEM \(12x\)'
callgrind_annotate --inclusive=yes counted.out >inclusive 2>>warnings
# STEM's own 48 steps, and the 3 of each of its 12 calls of TIP.
holds inclusive '^297 .* 138 .*counted.asm:START$'
holds inclusive '^180 .* 84 .*counted.asm:STEM$'
holds inclusive '^Time: 0.000297 s on the cdc-pp'

names --format callgrind | callgrind_annotate /dev/stdin >own 2>>warnings
holds own '^108 .*:\(1\);a&b\\"é$'

# Recursion is counted once.
corelift profile "$workloads/b5500/fibonacci.asm" -q -DROUNDS=1 --format callgrind -o fib.out
callgrind_annotate --inclusive=yes --auto=no fib.out >inclusive 2>>warnings
holds inclusive '\((99\.9.|100\.0)%\) .*:fib$'
same "$(cat warnings)" ""

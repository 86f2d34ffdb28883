"""check_perf.py MAP DUMP: a perf map names no address twice, and a jitdump has the same regions."""

import struct
import sys
from pathlib import Path

named = [(int(start, 16), int(size, 16), name)
         for start, size, name in (line.split(" ", 2) for line in Path(sys.argv[1]).read_text().splitlines())]
in_order = sorted(named)
assert all(one[0] + one[1] <= after[0] for one, after in zip(in_order, in_order[1:]))

# The layout is that of jitdump-specification.txt, in the Linux kernel's tools/perf/Documentation.
dump = Path(sys.argv[2]).read_bytes()
magic, version, at = struct.unpack_from("III", dump)
assert (magic, version, at) == (0x4A695444, 1, 40)
loaded = set()
while at < len(dump):
    kind, size, _, _, _, _, address, code_size, _ = struct.unpack_from("IIQIIQQQQ", dump, at)
    assert kind == 0
    loaded.add((address, code_size, dump[at + 56:at + size - code_size - 1].decode()))
    at += size
assert at == len(dump) and loaded == set(named)

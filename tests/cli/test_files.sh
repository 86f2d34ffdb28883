#!/usr/bin/env bash
# No output replaces an input or another output, and a failure of the host's costs no snapshot.
source tests/support/shell.sh
export CORELIFT_CACHE=off

# refused COMMAND...: it says why, and no file is made or changed.
files() { find . -type f ! -name said -exec cksum {} + | sort; }
refused() {
    local before
    before=$(files)
    status 2 "$why" corelift "$@"
    same "$(files)" "$before"
}

printf ' MACHINE b5500\n INCLUDE "names.inc"\n ORG 0o200\n START\n HALT\n' >p.asm
echo 'N = 1' >names.inc
echo 'A CARD' >deck
echo 'stop' >script
echo 'a disk' >d.dsk
echo 'BEGIN END.' >job.alg
printf 'program p.asm\nattach DKA=d.dsk,ro\nat 1\nattach CRA=deck\n' >d.conf
printf 'recording 1\nat 1\nattach CRA=deck\n' >recording
corelift run -q p.asm --save p.snap --report p.json
ln p.asm hard.asm
ln -s deck soft
ln -s new dangling

why='would destroy an input'
for option in --save --report --record --trace-io; do
    for input in d.conf hard.asm names.inc ./d.dsk soft; do
        refused run d.conf $option $input
    done
    refused run p.asm --replay script $option script
    refused run p.asm --replay recording $option deck
    refused run -m b5500 job.alg --file CARDS=deck $option soft
done
for input in p.asm names.inc d.conf soft; do
    refused run d.conf --attach LPA=$input
    refused debug d.conf --attach MTA=$input,new
    refused validate d.conf --report $input
    refused profile d.conf -o $input
    refused disasm d.conf -o $input
    refused vectors d.conf --record $input
done
for input in hard.asm names.inc; do
    refused asm p.asm -o $input
    refused asm p.asm --listing $input
    refused media boot p.asm -o $input
    refused run p.snap --symbols p.asm --record $input
done
refused run p.asm --attach LPA=deck --attach CRA=deck
refused run p.asm --attach DKA=p.asm,rw
refused run p.asm --attach DKA=d.dsk,overlay=new --save new
refused run p.snap --report p.snap
refused compile -m b5500 job.alg --deck script -o script
refused validate --merge p.json --report p.json
refused run p.asm --report deck <deck
echo '~attach LPA=p.asm' >orders
refused run p.asm <orders

why='need a file each'
refused run p.asm --report new --save ./new
refused run p.asm --record new --trace-io dangling
refused run p.asm --attach LPA=new --attach CPA=new
refused run p.asm --attach LPA=new --report new
refused asm p.asm -o new --listing ./new

# What loses nothing is allowed.
corelift run -q p.snap --save p.snap --report p.json --record /dev/null --trace-io /dev/null
corelift run -q p.asm --attach CRA=deck --attach CRB=deck
printf 'program p.asm\nattach CPA=punched\nidle\ndetach CPA\nattach CRA=punched\n' >again.conf
corelift run -q again.conf

# The snapshot is written after a full medium or a closed pipe, and can go on.
hello=$root/examples/b5500/hello.asm
status 2 'No space left' corelift run "$hello" --attach SPO=/dev/full --save full.snap
status 0 'steps' corelift run full.snap
status 2 'Broken pipe' python3 -c '
import os, subprocess, sys
reader, writer = os.pipe()
os.close(reader)
sys.exit(subprocess.call(sys.argv[1:], stdout=writer))' "$program" run "$hello" --save pipe.snap
status 0 'steps' corelift run pipe.snap

for setting in CODE_KB=1M CODE_KB= CACHE_MB=-1 ONLY_LLVM=0 TRACE=off; do
    status 2 "CORELIFT_${setting%=*}: " env "CORELIFT_$setting" "$program" run p.asm
done
status 0 'deck is not a folder' env CORELIFT_CACHE=deck "$program" run p.asm

# A sound snapshot whose body, of 1 GiB, there is no room for. Sanitizers cannot run under a cap.
grep -q '^CORELIFT_SANITIZE:STRING=.' "$(dirname "$program")/CMakeCache.txt" && exit
python3 -c '
import struct, zlib
piece = zlib.compressobj(9, wbits=-15)
megabyte = piece.compress(bytes(1 << 20)) + piece.flush(zlib.Z_FULL_FLUSH)
packed = b"\x78\xda" + megabyte * 1024 + piece.flush() + struct.pack(">HH", (1 << 30) % 65521, 1)
file = open("p.snap", "rb").read(22) + struct.pack("<QQ", 1 << 30, len(packed)) + packed
open("large.snap", "wb").write(file + struct.pack("<I", zlib.crc32(file)))'
ulimit -v 800000
status 2 'large.snap: out of memory' corelift run large.snap

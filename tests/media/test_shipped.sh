#!/usr/bin/env bash
# Media as people ship them. The packers are Python's, and the images are built here from the layouts
# in "SIMH Magtape Representation and Handling" (2022) and in Hercules' HET format.
source tests/support/shell.sh

python3 - <<'END'
import bz2, gzip, lzma, pathlib, struct, zipfile, zlib


def put(name: str, data: bytes) -> None:
    pathlib.Path(name).write_bytes(data)


def word(value: int) -> bytes:
    return struct.pack("<I", value)


def block(data: bytes, kind: int = 0) -> bytes:
    return word(kind << 28 | len(data)) + data + bytes(len(data) % 2) + word(kind << 28 | len(data))


def het(data: bytes, flag: int) -> bytes:
    return struct.pack("<HHH", len(data), 0, 0xA0 | flag) + data + struct.pack("<HHH", 0, len(data), 0x40)


def zipped(name: str, members: dict[str, bytes]) -> None:
    with zipfile.ZipFile(name, "w", zipfile.ZIP_DEFLATED) as archive:
        for member, data in members.items():
            archive.writestr(member, data)


first, rest = block(b"\xc8\xc9"), block(b"abc") + word(0)
tape = first + rest
put("plain.tap", tape)
put("t.gz", gzip.compress(tape))
put("t.bz2", bz2.compress(tape))
put("t.xz", lzma.compress(tape))
# A zstd frame of one raw block (RFC 8878, section 3.1.1).
put("t.zst", b"\x28\xb5\x2f\xfd\x20" + bytes([len(tape)]) + word(len(tape) << 3 | 1)[:3] + tape)
zipped("t.zip", {"folder/": b"", "folder/t.tap": tape, "__MACOSX/._t.tap": b"x"})
zipped("two.zip", {"README": b"HELLO\n", "t.tap": tape})
put("altered.gz", gzip.compress(tape, 0).replace(b"abc", b"abd"))
put("zeros.gz", gzip.compress(bytes(8 << 20), 1) * 200)
put("half-gap.tap", first + b"\xff\xff" + 2 * word(0xFFFFFFFE) + rest)
put("asides.tap", block(b"NOTE!", 0xE) + first + word(0x70000001) + block(b"own", 3) + rest)
put("middle.tap", first + word(2) + b"no" + word(3) + 50 * first)
put("end.tpc", b"\2\0\xc8\xc9\3\0abc\0\0\0\xff\xff")
put("marks.bcd", b"\x81\2\4\x8f\x0f\x81\2\4\x8f")
put("zlib.het", het(zlib.compress(5000 * b"\xc1"), 1))
put("bzip2.het", het(bz2.compress(5000 * b"\xc1"), 2))
put("wrong.het", het(b"not zlib", 1))
put("junk", b"\1\0ab\1\0ab\1\0ab\1\0ab\x99\x99\0")
card = b"\xe4" + 159 * b"\x40"  # an A, which is rows 12 and 1
put("two.cbn", card + b"\x8f" + card)
put("parity.cbn", card[:2] + b"\0" + card[3:])
put("deck.ebc", ("FIRST CARD".ljust(80) + "A+B=(C)".ljust(80)).encode("cp037"))
# What SIMH's B5500 punches for ? : > } ! = ] " | + [ < and ~.
holes = [0x206, 0x82, 0x20A, 0x805, 0x482, 0xA, 0xE42, 6, 0x806, 0x80A, 0xE82, 0x822, 0xF02]
put("simh.bin", b"".join(struct.pack("<H", it << 4) for it in holes).ljust(160, b"\0"))
END

gives_the_tape() {
    corelift media convert "$1" -o out.tap
    cmp out.tap plain.tap
}

# Packed files, and pipes.
for file in plain.tap t.gz t.bz2 t.xz t.zst t.zip; do
    gives_the_tape $file
    gives_the_tape <(cat $file)
    [[ $file == plain.tap ]] && continue
    head -c -9 $file >cut
    status 2 'data is damaged or cut short' corelift media list cut
done
status 2 'holds 2 files (README, t.tap); add ,member=NAME' corelift media list two.zip
status 2 "has no member 'u.tap'" corelift media list two.zip,member=u.tap
gives_the_tape two.zip,member=t.tap
status 2 'gzip data is damaged' corelift media list altered.gz
status 0 'cells 0 to' corelift media list -m b1900 --unit DK t.xz,plain
status 2 'a tape has at most 4194304 blocks and marks' corelift media list -m b7700 --unit MT0 zeros.gz
status 2 'this is not text' corelift vectors zeros.gz

# Tapes.
gives_the_tape half-gap.tap
gives_the_tape end.tpc
status 0 '2 blocks, 1 mark, 5 frames' corelift media list asides.tap
corelift media convert asides.tap -o kept.e11
corelift media convert kept.e11 -o kept.tap
cmp asides.tap kept.tap
status 2 'cannot hold SIMH' corelift media convert asides.tap -o out.aws
corelift media convert asides.tap,salvage -o out.aws
gives_the_tape out.aws
status 2 'damaged at byte 10: record 2 reads as a bad block, and the 500 bytes' \
    corelift media convert middle.tap -o lost.tap
[[ ! -e lost.tap ]]
status 0 'damaged at byte 10' corelift media convert middle.tap,salvage -o lost.tap
status 0 '2 blocks, 2 marks' corelift media list marks.bcd
printf '\2\0\17\17' >like-a-mark.tpc
status 2 'would make this block a mark' corelift media convert like-a-mark.tpc -o out.bcd
for file in zlib.het bzip2.het; do
    status 0 'het tape, 1 block, 1 mark, 5000 frames' corelift media list $file -m b7700
    grep -q '"AAAAAAAA' said
done
status 2 'damaged at byte 0' corelift media convert wrong.het -o lost.tap
status 2 'add its format, as in ,tpc' corelift media list junk
status 2 'not a tape image in the aws format; try ,simh' corelift media list plain.tap,aws
status 2 'looks like a tape in the simh format' corelift media list plain.tap -m b5500 --unit CRA

# Data as characters: 61 and 62 are A and B on a B5500's tape, and 21 and 22 in its memory.
status 0 '0  |HI|' corelift media list plain.tap -m b7700 --data
printf '\xd1\x52' >odd.bcd
status 0 '0  |AB|' corelift media list odd.bcd -m b5500 --data
printf '\x42\0\xc4\0' >words.dsk # 0102 0304, in display code
status 0 '0  |ABCD' corelift media list words.dsk -m cdc-pp --data

# Decks.
same "$(corelift media list two.cbn)" 'two.cbn: cbn deck, 2 cards
      1  A
         (end of file)
      2  A'
same "$(corelift media convert two.cbn -o -)" $'A\n~\nA'
printf 'A\n~\nA\n' >tilde
corelift media convert tilde,eof --format cbn -o again.cbn
cmp two.cbn again.cbn
status 0 'tilde:2: a lone ~ is read as a card' corelift media list tilde -m b5500
status 2 'the binary format has no end of file' corelift media convert two.cbn --format binary -o out
status 2 'card 1 is in error: column 2 has the wrong parity' corelift media convert parity.cbn -o out
status 0 '~raw44007777' corelift media list parity.cbn
same "$(corelift media convert deck.ebc -o -)" $'FIRST CARD\nA+B=(C)'
same "$(corelift media convert deck.ebc -m b5500 -o -)" $'FIRST CARD\nA+B=(C)'
corelift media convert deck.ebc --format ebcdic -o again.ebc
cmp deck.ebc again.ebc
status 0 'add ,simh-b5500' corelift media list simh.bin -m b5500
same "$(corelift media convert simh.bin,simh-b5500 -m b5500 -o - | tee signs)" '?:>}!=]"|+[<~'
corelift media convert signs -m b5500 -o again.bin,binary,simh-b5500
cmp simh.bin again.bin
printf '~* a note\nJOB.\n~eor\n' >job
same "$(corelift media convert job,dtcyber -m cdc-pp -o -)" $'JOB.\n~eor\n~eoi'
status 0 'add ,dtcyber' corelift media list job
echo '~include other.job' >job
status 2 "job:1: DtCyber's ~include is not done" corelift media list job,dtcyber
echo "USER,\${1:GUEST}." >job
status 2 "parameter \${1:GUEST} is not filled in" corelift media list job,dtcyber
printf '%087d\n' 0 >long
status 2 'not 87; add ,retro to drop' corelift media list long -m b5500

# UTF-8 and Latin-1 may be mixed in one file.
printf 'A\xd7B\xc3\x97C\n' >mixed
same "$(corelift media convert mixed -m b5500 -o -)" 'A|B|C'

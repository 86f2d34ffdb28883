#!/usr/bin/env bash
# corelift media list, create and convert.
source tests/support/shell.sh

bytes() { od -An -v -tx1 -w999 "$@"; }

# Tapes: one of seven tracks goes through every format and comes back the same.
printf '\x81\x02\x43\x81\x02\x43\x8f\xf1\x72\x0a' >in.bcd
same "$(corelift media list in.bcd -m b5500)" 'in.bcd: p7b tape, 3 blocks, 1 mark, 9 frames
      1  2 blocks of 3 frames
      3  1 mark
      4  1 block of 3 frames, even parity  "AB0"'
last=in.bcd
for next in a.tap b.e11 c.tpc d.aws.gz f.p7b; do
    corelift media convert $last -o $next
    last=$next
done
cmp in.bcd f.p7b
same "$(bytes -N 12 a.tap)" " 03 00 00 00 01 02 43 00 03 00 00 00"
same "$(gunzip <d.aws.gz | bytes -N 9)" " 03 00 00 00 a0 00 01 02 43"
status 0 'd.aws.gz: gzipped aws tape, 3 blocks' corelift media list d.aws.gz
corelift media convert a.tap b.e11 --format tpc -o both
status 0 'both: tpc tape, 6 blocks, 2 marks' corelift media list both
printf '1 2\nmark\n' >words
corelift media convert words -m cdc-pp -o words.tap
same "$(bytes words.tap)" " 06 00 00 00 00 00 01 00 00 02 06 00 00 00 00 00 00 00"
same "$(corelift media convert words.tap -m cdc-pp --format text -o -)" $'000001 000002\nmark'
head -c 18 a.tap >cut.tap
status 0 '2  1 bad block of 2 frames' corelift media list cut.tap
status 2 'record 2: the aws format cannot mark a block as bad' corelift media convert cut.tap,salvage -o cut.aws
[[ ! -e cut.aws ]]

# Decks: ( is 0-4-8 on an 026, where an 029 has %.
printf 'A(\n~eor\n' >job
corelift media convert job,026 --format binary -o job.bin
same "$(bytes -N 4 job.bin) $(wc -c <job.bin)" " 00 90 20 22 320"
same "$(corelift media list job.bin)" $'job.bin: binary deck, 2 cards\n      1  A%\n      2  ~eor'
same "$(corelift media convert job.bin job,026 -o -,026)" $'A(\n~eor\nA(\n~eor'
printf 'AxB\n' >algol
same "$(corelift media convert -m b5500 algol,map=x× -o -)" 'A|B'

# A PP sees the error at the end of a truncated tape.
printf '* machine: cdc-pp\n  BASE O\n  FNC 2020,13\n  ACN 13\n  LDN 77\n  IAM 1000,13\n  DCN 53
  FNC 2100,13\n  ACN 13\n  IAN 13\n  DCN 53\n  STD 70\n  UJN *\n' >read.asm
printf '\x09\0\0\0\x29\xcb\xb8' >short.tap
status 0 '0070: 0042' corelift run read.asm --attach MT0=short.tap --dump 70:1 --dump 1000:2
grep -q '1001: 5670' said

# Disks. SIMH has a file for each electronics unit of 48,000,000 characters.
printf '\1\2' >esu0
printf '\0\3' >esu1
corelift media convert -m b5500 --unit DKA esu0 esu1 -o joined.dsk
same "$(corelift media list -m b5500 joined.dsk)" 'joined.dsk: disk of 480000000 cells of 6 bits, with data in
  cells 0 to 1
  cells 48000001 to 48000001'
corelift media convert -m b5500 joined.dsk --format simh -o parted
same "$(bytes -N 3 parted)$(bytes -N 3 parted.1) $(wc -c <parted.1)" " 01 02 00 00 03 00 48000000"
rm joined.dsk parted parted.1

# DtCyber's 6603 has 338 words to a sector, each in two bytes. A PP reads sector 1, and writes it
# to sector 2 of an overlay, which is then made into an image.
{ head -c 676 /dev/zero; printf '\x9c\x02\xb8\x0b'; } >6603.dsk
printf '* machine: cdc-pp\n  BASE O\n  FNC 1001,0\n  ACN 0\n  LDN 2\n  IAM 1000,0\n  DCN 40
  FNC 1202,0\n  ACN 0\n  LDN 2\n  OAM 1000,0\n  DCN 40\n  UJN *\n' >copy.asm
status 3 'read-only without ,rw or ,overlay' corelift run copy.asm --attach DK=6603.dsk
status 0 '1001: 5670' corelift run copy.asm --attach DK=6603.dsk,overlay=changes --dump 1000:2
corelift media convert -m cdc-pp 6603.dsk,overlay=changes -o new.dsk
same "$(bytes -j 1352 -N 4 new.dsk) $(wc -c <6603.dsk)" " 9c 02 b8 0b 680"
status 2 'absent: No such file' corelift media list -m cdc-pp 6603.dsk,overlay=absent
status 2 'say which machine this disk is for' corelift media list 6603.dsk
status 2 'this is an overlay' corelift media list -m cdc-pp changes

# Blank media.
corelift media create blank.dsk
status 0 '1001: 0000' corelift run copy.asm --attach DK=blank.dsk --dump 1000:2
corelift media create blank.aws
status 0 'aws tape, 0 blocks' corelift media list blank.aws
status 0 'attach it as blank,tpc' corelift media create blank --format tpc
status 2 'exists already' corelift media create job
status 2 'would destroy an input' corelift media convert job -o job
status 2 'aws is not a format for a deck' corelift media convert job --format aws -o out
status 2 "unknown format 'zip'" corelift media convert job --format zip -o out
status 2 'takes no deck, tape or disk' corelift media list job -m b5500 --unit LPA
status 2 "unknown action 'show'" corelift media show job
status 2 'No space left on device' corelift media convert job -o /dev/full
same "$(cat job)" $'A(\n~eor'

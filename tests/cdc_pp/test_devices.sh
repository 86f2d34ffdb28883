#!/usr/bin/env bash
# The PPs' devices, and deadstart.
source tests/cdc_pp/programs.sh

data='UJN *|ORG 2000|CON 1234,5670,7777'

# Tape: a record of three words and a mark, read back, with the status at each place.
pp "$(ask 2100 13 1000)|$(move OAM 2010 13 3 2000)|FNC 2610,13|FNC 2060,13|\
$(move IAM 2020 13 7 1001)|STM 1005|$(move IAM 2020 13 7 1006)|$(ask 2100 13 1006)|\
FNC 2001,13|$(ask 2100 13 1007)|$data" --attach MT0=t.tap,new
same "$words" "0004 1234 5670 7777 0000 0004 0020 0001"
same "$(od -An -tx1 -w32 t.tap)" " 05 00 00 00 29 cb b8 ff f0 05 00 00 00 00 00 00 00"
pp "$(move IAM 2020 13 7 1001)|FNC 2030,13|$(ask 2100 13 1000)" --attach MT0=t.tap
same "${words:0:9}" "0044 1234"

# Cards: A is punched 12-1 and 9 is 9. Then the hopper is empty.
printf 'A9\n~eor\n' >deck
pp "$(move IAM 702 12 120 1000)|$(move IAM 702 12 200 1002)|$(ask 704 12 1003)" --attach CR=deck
same "${words:0:19}" "4400 0001 0007 0003"

pp "$(move OAM 600 12 3 2000)|FNC 605,12|FNC 604,12|$(move OAM 600 12 1 2000)|FNC 605,12|\
$(ask 607 12 1000)|UJN *|ORG 2000|CON 70,71,12" --attach LP=paper
same "$(cat paper) ${words:0:4}" $'HI0\n\fH 4000'

# Disk: DtCyber's place for track 1, head group 2, sector 3.
pp "FNC 1401,0|FNC 1602,0|$(move OAM 1203 0 3 2000)|$(move IAM 1003 0 4 1000)|$data" --attach DK=disk,new
same "${words:0:19}" "1234 5670 7777 0000"
same "$(od -An -to2 -j $((((1 * 8 + 2) * 128 + 3) * 338 * 2)) -N4 disk)" " 001234 005670"

printf 'keys "A \\n"\n' >keys
pp "$(ask 7020 10 1000)|$(ask 7020 10 1001)|$(ask 7020 10 1002)|$(ask 7020 10 1003)|\
$(move OAM 7100 10 4 2000)|$(move OAM 7010 10 2 2000)|UJN *|ORG 2000|CON 6000,7777|DATA H*CDC*" \
    --replay keys --attach SCREEN=screen.txt
same "${words:0:19}" "0001 0062 0060 0000"
same "$(head -1 screen.txt | tr -d ' ')" "⠁|CDC|"
corelift run -q pp.asm --attach SCREEN=screen.png
same "$(head -c 4 screen.png | tail -c 3)" PNG

# Deadstart, from a tape that we write and from the panel alone.
corelift media deadstart "$workloads/cdc-pp/team.asm" -DROUNDS=2 -o team.tap
status 0 "$(sed -n 's/.*expect: 0077 = /0077: /p' "$workloads/cdc-pp/team.asm")" \
    corelift run -m cdc-pp --attach MT0=team.tap --boot MT0 --dump 77:1
printf '* machine: cdc-pp\n  LDC 300000B\n  CRD 1\n  UJN *\n  .SPACE cm\n  ORG 300000B\n  VFD 12/7,48/0\n' >cm.asm
corelift media deadstart cm.asm -o cm.tap
status 0 '0001: 0007' corelift run -m cdc-pp --attach MT0=cm.tap --boot MT0 --dump 1:1
status 0 '0020: 0005' corelift run -m cdc-pp --boot MT0 --set panel1=1405 --set panel2=3420 \
    --set panel3=0300 --dump 20:1
grep -q 'PP9 is hung in IAM at 0000 on channel 11, active and empty' said

printf '* machine: cdc-pp\n  LDN 100\n  XYZ\n  LDD NONE\n' >bad.asm
status 2 '3 errors' corelift asm bad.asm --listing bad.lst
same "$(grep -o '^[A-Z] ' bad.lst | tr -d ' \n')" AOU

printf '* machine: cdc-pp\n  BASE O\nN EQU 1\n  CON N\n' >n.asm
status 0 0012 corelift asm n.asm -DN=10

#!/usr/bin/env bash
# The options of section IV of PP COMPASS. The values are worked out from its text.
source tests/cdc_pp/programs.sh

# The interlock register. lock DESCRIPTOR CELL: the manual's three instructions, and a store.
lock() { echo "LDC $1|OAN 15|IAN 15|STM ${2:-777}"; }
pp "$(lock 4001 1000)|$(lock 1001 1001)|$(lock 5015 1002)|$(lock 5015 1003)|$(lock 1 1004)|\
$(lock 3001 1005)|$(lock 1001 1006)|$(lock 7000 1007)" --set interlock=64
same "$words" "0000 0001 0000 0001 0002 0001 0000 0001"
# Word 5 has bits 60 to 71, and word 10 has only eight.
pp "$(lock 4077)|$(lock 4100)|$(lock 4177)|$(lock 5 1000)|$(lock 12 1001)|$(lock 2077 1002)|\
$(lock 5 1003)|$(lock 6000 1004)|$(lock 7000 1005)" --set interlock=128
same "${words:0:29}" "0030 0200 0000 0020 0000 0000"
pp "$(lock 4100)" --set interlock=64
status 0 'PP0 is hung in IAN at 0103 on channel 15, active and empty' corelift run pp.asm --set interlock=64
status 0 'PP0 is hung in OAN at 0102 on channel 15, inactive' corelift run pp.asm
status 2 'multiple of 64' corelift run pp.asm --set interlock=32

# Extended core storage, by the manual's sequences. At 2000 is an address, and data follows it.
ecs=(--set ecs=16 --set ddp_channel=5)
write() { echo "FNC 5002,5|ACN 5|LDC $1|OAM $2,5|STM 777|DCN 45"; }
fetch() { echo "FNC 5001,5|ACN 5|LDN 2|OAM $1,5|LDC $2|IAM $3,5|STM 777|DCN 45"; }
data='UJN *|ORG 2000|CON 0,7,1,2,3,4,5,6,7|CON 2000,7|CON 0,17|CON 1000,0'
# Seven bytes from word 7 cross into the second record, and the last word is filled with zeros.
pp "$(write 11 2000)|$(fetch 2000 10 1000)|$(ask 5004 5 1000)|$data" "${ecs[@]}"
same "$words" "0002 0002 0003 0004 0005 0006 0007 0000"
status 0 'ecs:000010: 00060007000000000000' corelift run pp.asm "${ecs[@]}" --dump ecs:10:1
status 0 'PP0 is hung in ACN at 0102 on channel 05, active and full' corelift run pp.asm --set ddp_channel=5
# Read 1 gives the rest of one record and then nothing, and maintenance mode gives it again.
pp "$(write 11 2000)|FNC 5001,5|ACN 5|LDN 2|OAM 2011,5|LDN 5|IAM 1000,5|FJM *+4,5|AOM 1005|DCN 5|\
$(fetch 2015 50 3000)|LDM 3043|STM 1006|LDM 3000|STM 1007|$data" "${ecs[@]}"
same "$words" "0001 0002 0003 0004 0005 0001 0001 0000"
# A read that runs off the end is disconnected after the last record. Reading the status clears it.
pp "$(fetch 2013 10 3000)|LDM 777|STM 1000|$(fetch 2000 4 3000)|LDM 777|STM 1001|\
FNC 5004,5|ACN 5|LDN 2|IAM 1002,5|DCN 5|$(fetch 2000 4 3000)|LDM 777|STM 1004|$data" "${ecs[@]}"
same "${words:0:24}" "0003 0004 0001 0000 0000"
# A write is aborted when its second record is full, and the word after that is refused.
pp "$(write 100 2013)|LDM 777|STM 1000|$(ask 5004 5 1001)|$(write 100 2013)|FNC 5010,5|\
$(ask 5004 5 1002)|$data" "${ecs[@]}"
same "${words:0:14}" "0021 0001 0000"

# The flag register. The first three are the manual's examples: 010 and 011 abort, 010 and 101 do not.
flags() { echo "FNC 5001,5|ACN 5|LDC ${1}000|OAN 5|LDN $2|OAN 5|DCN 5|$(ask 5004 5 "$3")"; }
pp "$(flags 5 2 1000)|$(flags 4 3 1001)|$(flags 6 1 1002)|$(flags 4 5 1003)|$(flags 6 4 1004)|\
$(flags 7 4 1005)|$(flags 6 4 1006)|$(flags 6 1 1007)" "${ecs[@]}"
same "$words" "0002 0001 0002 0002 0001 0002 0002 0001"

# Twenty PPs. One of each barrel adds to a central word 64 times, under a bit of the interlock
# register. Then PP19 tells PP0, on a channel of the second barrel.
count="LDC 100|STD 2|$(lock 5003)|NJN *-6|CRD 10|AOD 14|LDN 0|CWD 10|$(lock 2003)|SOD 2|NJN *-22"
pp "$count|IAN 33|STM 1001|LDN 0|CRD 10|LDD 14|STM 1000|UJN *|.SPACE pp19|$count|ACN 33|LDN 23|OAN 33" \
    --set pps=20 --set interlock=64
same "${words:0:9}" "0200 0023"
same "$(json r.json 'len(r["processors"])')" 20
twenty=(pp.asm --set pps=20 --set interlock=64 "${ecs[@]}")
corelift run -q "${twenty[@]}" --report whole.json
corelift run -q "${twenty[@]}" --max-cycles 777 --save part.snap || true
corelift run -q part.snap --report rest.json
same "$(json rest.json 'r["state"]')" "$(json whole.json 'r["state"]')"
status 3 'starts PP19, which needs the setting pps=20' corelift run pp.asm
# At deadstart PP10 waits on channel 20. The panel sends it an entry and a stop, and disconnects.
panel=(--set panel1=1402 --set panel2=7320 --set panel3=0010 --set panel4=6620 --set panel5=0004
    --set panel6=7520 --set panel7=0300 --set panel9=0300)
corelift run -q -m cdc-pp --boot MT0 --set pps=20 "${panel[@]}" --max-cycles 1000 --report r.json
same "$(json r.json 'r["processors"][10]["regs"]["P"], r["processors"][11]["running"]')" "0001 False"

# With no option, the digest is the one that the first release gives.
pp 'LDN 5|STD 14|CWD 10|ACN 3'
corelift run -q pp.asm --report r.json
same "$(json r.json 'len(r["processors"]), r["state"]')" "10 e67b083c565937c147e641f26e351418"

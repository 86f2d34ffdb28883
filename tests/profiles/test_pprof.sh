source tests/profiles/consumers.sh
need golang-go go
export GOTOOLCHAIN=local HOME=${HOME:-$PWD}

counted --format pprof -o counted.pb.gz
go tool pprof -top -cum counted.pb.gz >top
holds top '100% of 297 total'
holds top ' 297 +100% +START$'
holds top ' 180 +60.61% +STEM$'
holds top '^ +78 .* 78 +26.26% +TIP$'
go tool pprof -list '^INNER$' counted.pb.gz >listed
holds listed '^ +36 +36 +8:INNER +RJM'

go tool pprof -top -sample_index=time counted.pb.gz >top
holds top '100% of 297us total'

# It is compressed once, whatever its name.
names --format pprof >names.pb
for file in counted.pb.gz names.pb; do
    gzip -dc <"$file" >unpacked
    grep -qa nanoseconds unpacked
done
go tool pprof -top names.pb >top
holds top ' 180 +60.61% +\(1\);a&b'

corelift profile "$workloads/cdc-pp/team.asm" -q -DROUNDS=1 --format pprof -o team.pb
go tool pprof -tags team.pb >tags
same "$(grep -c '(10.00%): [0-9]$' tags)" 10

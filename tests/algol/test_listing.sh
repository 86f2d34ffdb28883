# The listing, `disasm`, and the code map that a core image carries.
source tests/profiles/consumers.sh
cp "$root/tests/algol/tools/calls.alg" .

# The mnemonics and names below a line of the listing.
code_of() {
    awk -v line="$1" '$1 ~ /^[0-9]+$/ { here = $1 == line; next }
                      here { print $3 (/[^ ]  +[a-z_]+$/ ? " " $NF : "") }' listing | paste -sd,
}

corelift compile calls.alg -m b7700 -o b7700.core --listing listing
[[ $(code_of 22) == "VALC x,VALC y,ADD,"*"NAMC kept,STOD" ]]
[[ $(code_of 48) == "MKST,NAMC fill_from,LT8,LT8,ENTR" ]]
corelift compile calls.alg -m b5500 -o b5500.core --listing listing
[[ $(code_of 22) == "OPDC x,OPDC y,ADD,LITC kept,ISD" ]]
[[ $(code_of 48) == "MKS,LITC,LITC,OPDC fill_from" ]]
diff <(sed -nE 's/^ {1,5}[0-9]+(  |$)//p' listing) calls.alg
holds listing '^ +[0-9]+:[0-7]+:0 +0000002143274643$' # "ALGOL", among the code
holds listing '^run-time +[0-9]+ +[0-9]+$'

for machine in b5500 b7700; do
    corelift disasm calls.alg -m $machine >segments
    holds segments '^segment [0-9]+: program, [0-9]+ words$'
    holds segments '^segment [0-9]+: control program, '
    holds segments '^dive: calls.alg$'
    holds segments '^end_job: algol/runtime/job.alg$'
    holds segments '^ +29 +go to way_out$'
    corelift disasm $machine.core | diff segments -
done

# damaged KEYWORD SCRIPT: the image is refused once sed has changed its first map line of that kind.
damaged() {
    sed -E "0,/^algol map $1 /{/^algol map $1 /{$2}}" b5500.core >damaged.core
    status 2 "code map" corelift disasm damaged.core
}
damaged source 's/"$//'
damaged segment 's/[0-9]+$/99999/'
damaged words 's/$/ 1 2 3 4 5 6 7 x/'
damaged words d
damaged procedure 's/procedure [0-9]+ 0 -1/procedure 0 0 0/'
damaged variable 's/variable [0-9]/variable 7/'
damaged lines 's/lines [0-9]+/lines 99999/'
damaged lines 's/$/ 0 0 0 0/'
damaged thunk 's/thunk/trunk/'

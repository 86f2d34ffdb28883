# What a profile says of the translator, and of the host's time.
source tests/profiles/consumers.sh

# The loop patches its own load, at word 105, and disconnects a channel, which is the
# interpreter's work.
cat >hard.asm <<'END'
* machine: cdc-pp
START     LDC    3000
          STD    1
AGAIN     LDN    0
FETCH     LDM    1000B
          AOM    FETCH+1
DEVICE    DCN    45B
          SOD    1
          NJN    AGAIN
          UJN    *
          END    START
END
corelift profile hard.asm -q --engine eager --format json -o p.json
regions='r["translator"]["regions"]'
same "$(json p.json "{x['overwritten'] for x in $regions} - {None}")" "{'0105'}"
same "$(json p.json "all(x['bytes'] > 0 and x['compile_seconds'] > 0 for x in $regions)")" True
same "$(json p.json "sum(e['count'] for x in $regions for e in x['exits'] if e.get('name') == 'DEVICE') > 2990")" True
same "$(json p.json "sum(x['interpreted_steps'] for x in r['translator']['obstacles']) +
    r['translated_steps'] + r['total']['waiting_cycles']")" "$(json p.json 'r["steps"]')"
corelift profile p.json | tail -n 5 >ending
holds ending 'AGAIN: left to the interpreter, at 0110:0 \(DCN 45B\)'

# A guard: the sum outgrows an integer.
cat >guard.asm <<'END'
        MACHINE b5500
        INCLUDE "algol.inc"
        VAR  sum, i
main:   LITC 1
        STD  sum
        FOR  i, 0, 60, double
        OPDC sum
        DUP
        ADD
        STD  sum
        NEXT i, double
        HALT
END
sed -i "s|algol.inc|$root/frontend/b5000/guest/&|" guard.asm
corelift profile guard.asm -q --engine eager --format json -o p.json
same "$(json p.json "'ADD' in [e.get('text') for x in $regions for e in x['exits']]")" True
same "$(json p.json "max(x['retranslations'] for x in $regions) > 0")" True

greatest() { json p.json 'max((p for p in r["host"]["parts"] if p["name"] not in ("counting", "runtime", "compiler")),
                              key=lambda p: p["samples"])["name"]'; }
corelift profile "$workloads/b5500/sieve.asm" -q -DROUNDS=6000 --host --format json -o p.json
same "$(greatest)" "translated code"
same "$(json p.json 'abs(sum(p["seconds"] for p in r["host"]["parts"]) - r["host"]["seconds"]) < 0.001')" True
status 0 'translated code' corelift profile p.json
corelift profile "$workloads/b5500/sieve.asm" -q -DROUNDS=100 --engine interp --host --format json -o p.json
same "$(greatest)" "interpreter"

# With so small a cache, code is evicted again and again. Yet no address has two names.
CORELIFT_CODE_KB=64 "$program" run "$workloads/b5500/loops.asm" -q -DROUNDS=3 -DLOOPS=100 --engine eager \
    --perf-map --jitdump . --report r.json &
map=/tmp/perf-$!.map
wait $!
mv "$map" map
holds map '^[0-9a-f]+ [0-9a-f]+ b5500:(main|body)'
(($(json r.json 'r["evictions"]') > 0))
python3 "$here/check_perf.py" map jit-*.dump
status 2 '--jitdump: nowhere/jit-' corelift run guard.asm --jitdump nowhere

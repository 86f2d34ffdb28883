# `disasm` shows the regions that a run really made.
source tests/profiles/consumers.sh

# Each machine's inner routine is found by its name, and shown in every stage.
for machine in b5500 b7700 b1900 ibm7030 cdc-pp; do
    corelift disasm "$root/examples/$machine/first.asm" --engine eager --at square >$machine
    holds $machine '^; ==== Region 1, .*: quick code'
    holds $machine '^; [0-9A-F]+:[0-9] .* first.asm:[0-9]+$'
    holds $machine '^    commit .* cycles'
    holds $machine '^define .*@region'
    holds $machine '^ +[0-9a-f]+  ret$'
    same "$(grep -c '\.byte' $machine)" 0
done

# The variable is word 2025 in octal, and the loop has nine syllables.
cat >countdown.asm <<'END'
        MACHINE b5500
        VAR  n = 500000000
again:  OPDC n
        LITC 1
        SUB
        SND  n
        LITC 0
        EQL
        UNLESS again
        HALT
END
corelift disasm countdown.asm --max-steps 100000000 --hot 1 >hot
same "$(grep -c '^; ====' hot)" 1
holds hot '^; ==== Region 1, again.*: (merged|optimised) code'
same "$(grep -m1 -A1 '^; 04000:0 ' hot | tail -n 1 | sed 's/v[0-9]*/v/')" '    v = load 0o2025'
holds hot '^tree [0-9]+, a loop, at 0400[0-2]:[0-3]:$'
for place in 4001 04000:2 again+1 countdown.asm:5; do
    status 0 'store 0o2025' corelift disasm countdown.asm --max-steps 1000 --engine eager --at $place --ir
done

# A limit and a stage are enough, however soon the program halts.
status 0 'guard' corelift disasm "$root/examples/b5500/first.asm" --max-steps 1000000 --ir
status 0 'queens.alg:25' corelift disasm "$root/examples/algol/queens.alg" -m b7700 --max-steps 3000000 --at place --ir

# Two routines take turns at one address, and differ in their first and last operations.
cat >overlays.asm <<'END'
* machine: cdc-pp
START     LDN    0
          STD    1
          LDM    ONE
          STM    AREA
          LDM    ONE+1
          STM    AREA+2
          RJM    RUN
          LDM    TWO
          STM    AREA
          LDM    TWO+1
          STM    AREA+2
          RJM    RUN
          UJN    *
RUN       SUBR
AREA      PSN
          SHN    1
          PSN
          UJN    RUNX
ONE       LDN    1
          ADN    2
TWO       LCN    3
          SBN    4
          END    START
END
same "$(corelift disasm overlays.asm --max-steps 100 | sed -n '/^; overlay 1/,/^; end/p' |
    grep -oE 'overlay . of .|[A-Z]{3} [0-9]B' | xargs)" \
    "overlay 1 of 2 LDN 1B SHN 1B ADN 2B overlay 2 of 2 LCN 3B SBN 4B"
corelift disasm overlays.asm --engine eager --at AREA --ir >apart
same "$(grep -oE 'overlay . of the .|(LDN 1|LCN 3)B' apart | paste - - | cut -f2 | sort | xargs)" "LCN 3B LDN 1B"

status 2 'give --engine eager' corelift disasm countdown.asm --max-steps 10 --hot 1
status 2 'holds nowhere' corelift disasm countdown.asm --max-steps 1000 --engine eager --at nowhere
status 2 'translates nothing' corelift disasm countdown.asm --engine interp --hot 1

# A saved profile keeps its translations for a page.
counted --engine eager --annotate -o saved.json
same "$(json saved.json '{b for t in r["translator"]["translations"] for v in t["versions"] for b in v["blocks"]} >=
    {i for i, b in enumerate(r["blocks"]) if b["executions"] > 1}')" True
status 0 'commit ' corelift profile saved.json --format html

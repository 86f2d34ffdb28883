# Small programs whose profiles can be worked out from their text.
source tests/support/shell.sh
here=$root/tests/profiles

# rows TABLE FIELD...: those fields of each row of a table in p.json.
rows() {
    local table=$1
    shift
    json p.json "'; '.join(' '.join(str(row[key]) for key in '$*'.split()) for row in r['$table'])"
}
profile() { corelift profile --max-steps 5000000 -q --engine "$engine" --format json -o p.json "$@" >/dev/null; }

# Two loops, each copied over the same four words and called twice. The first counts down from 5.
cat >overlay.asm <<'END'
* machine: cdc-pp
START     LDN    2
          STD    2
AGAIN     LDC    ONE
          RJM    LOAD
          LDC    TWO
          RJM    LOAD
          SOD    2
          NJN    AGAIN
          UJN    *
LOAD      SUBR
          STD    3
          LDN    0
          STD    4
COPY      LDI    3
          STM    AREA,4
          AOD    3
          AOD    4
          LMN    4
          NJN    COPY
          LDN    5
          STD    1
AREA      BSSZ   4
          UJN    LOADX
ONE       LDN    1
          ADN    2
          SOD    1
          NJN    *-3
TWO       LCN    1
          SBN    2
          SOD    1
          NJN    *-3
          END    START
END
# One routine at two addresses, and a different one at a third.
cat >moved.core <<'END'
machine cdc-pp
reg P 0100
@0100
0200 1001 0200 2001 0200 2001 0200 3001 0300
@1000
0100 0000 3601 3602 3603 3604 3605 0370
@2000
0100 0000 3601 3602 3603 3604 3605 0370
@3000
0100 0000 3701 3702 3703 3704 3705 0370
END
printf 'symbol one 1000\nsymbol two 2000\nsymbol three 3000\n' >moved.symbols
printf 'machine cdc-pp\nreg P 0100\n@0100\n0200 0200\n@0201\n0200 0200\n' >endless.core
cat >halves.asm <<'END'
        MACHINE ibm7030
FIRST   LCI,$1,5
AGAIN   NOP
        SIC,BACK; B,SUB
        CB,$1,AGAIN
        BEW,$
SUB     NOP
BACK    B,0
END
cat >micro.asm <<'END'
        MACHINE b1900
FIRST
        CALL TWICE
        CALL TWICE
        HALT
TWICE
        CALL ONCE
        CALL ONCE
        EXIT
ONCE
        MOVE 1 TO X
        EXIT
END
cat >deep.asm <<'END'
        MACHINE b5500
        INCLUDE "algol.inc"
main:   MKS
        PUSH 99
        OPDC down
        HALT
        PROC down, n
        OPDC n
        LITC 0
        GTR
        UNLESS bottom
        MKS
        OPDC n
        LITC 1
        SUB
        OPDC down
        RTN
bottom: LITC 0
        RTN
        ENDP
END
sed -i "s|algol.inc|$root/frontend/b5000/guest/&|" deep.asm

# PP0 polls for a while, and then patches an LDN after each 20 polls, until PP1 ends that.
# PP2 makes them all stall.
cat >leased.asm <<'END'
* machine: cdc-pp
          LDC    3500
          STD    1
FIRST     AJM    DONE,1
          SOD    1
          NJN    FIRST
AGAIN     LDC    20
          STD    1
POLL      AJM    DONE,1
          SOD    1
          NJN    POLL
          AOM    STEPPED
STEPPED   LDN    0
          UJN    AGAIN
DONE      UJN    *
          .SPACE pp1
          LDC    10920
          SBN    1
          NJN    *-1
          ACN    1
          UJN    *
          .SPACE pp2
          AOD    1
          IJM    *-1,1
          UJN    *
END

for engine in interp jit eager; do
    profile "$here/counted.asm" --max-steps 138 --calls
    same "$(json p.json 'r["cycles"], r["idle_cycles"]')" "297 0"
    same "$(rows blocks name executions steps cycles)" "STEM 12 24 72; TIP 13 26 52; INNER+2 12 24 48;\
 INNER 12 12 36; LEAFX 13 13 26; TWIGX 12 12 24; INNER+4 3 6 12; STEM+3 12 12 12; OUTER 3 6 9;\
 START 1 2 3; INNER+6 1 1 3"
    same "$(rows loops name depth entries trips cycles)" "OUTER 1 1 3 105; INNER 2 3 12 84"
    same "$(rows routines name calls inclusive_cycles exclusive_cycles)" \
        "START 1 297 111; STEM 12 180 108; TIP 13 78 78"
    same "$(rows stacks parent routine cycles)" "None 0 111; 0 1 108; 0 2 6; 1 2 72"
    same "$(rows calls from to count cycles steps)" "0 1 12 180 84; 1 2 12 72 36; 0 2 1 6 3"
    same "$(rows by_operation name steps | sed 's/; /\n/g' | sort | xargs)" \
        "AOD 25 LDN 4 LJM 25 NJN 15 RJM 25 SOD 15 STD 4 UJN 25"
    same "$(json p.json '[(e["kind"], e["to"], e["count"]) for e in r["edges"] if e["from"] in (2, 4)][:3]')" \
        "[('return', 7, 12), ('branch', 3, 9), ('next', 6, 3)]"

    # The second of the outer loop's three trips, each of which takes 3 + 4 * 22 + 4 cycles.
    profile "$here/counted.asm" --cycles 98:193 --calls
    same "$(json p.json 'r["first_cycle"], r["total"]["cycles"], r["idle_cycles"]')" "98 95 0"
    same "$(rows routines name calls inclusive_cycles)" "START 0 95; STEM 4 60; TIP 4 24"
    # A span that begins in a call keeps the callers.
    corelift profile "$here/counted.asm" -q --engine "$engine" --cycles 15:21 --format folded >folded
    same "$(awk '{ sub(/;LEAFX/, ""); sum[$1] += $2 } END { for (s in sum) print s, sum[s] }' folded)" \
        "START;STEM;TIP 6"

    profile overlay.asm --max-steps 500
    same "$(json p.json 'sorted([o["text"] for o in b["code"]][:2] + [b["executions"]]
                                for b in r["blocks"] if b["name"] == "AREA")')" \
        "[['LCN 1B', 'SBN 2B', 10], ['LDN 1B', 'ADN 2B', 10]]"

    profile moved.core --symbols moved.symbols --max-steps 32
    same "$(rows by_symbol name steps | cut -d';' -f1-3)" "two 14; one 7; three 7"
    profile moved.core --symbols moved.symbols --max-steps 32 --merge --calls
    same "$(rows blocks name copies executions | cut -d';' -f1-2)" "one+2 2 3; three+2 1 1"
    same "$(rows routines name calls | cut -d';' -f2-)" " one+2 3; three+2 1"

    # Recursion makes no new stacks, and counts once.
    profile deep.asm --calls
    same "$(rows routines name calls)" "main 1; down 100"
    same "$(json p.json 'len(r["stacks"]), sum(x["exclusive_cycles"] for x in r["routines"]) == r["cycles"],
                         r["routines"][1]["inclusive_cycles"] == r["routines"][1]["exclusive_cycles"]')" "2 True True"

    # A handler that waits with ITI hands over to the next, and IP1 ends them both.
    profile "$here/waits.asm" --max-cycles 600000 --calls >/dev/null
    same "$(json p.json 'sorted((r["routines"][c["from"]]["name"], r["routines"][c["to"]]["name"]) for c in r["calls"])')" \
        "[('main', 'asked'), ('main', 'ended'), ('main', 'work')]"
    same "$(json p.json '[(x["steps"], x["cycles"]) for x in r["by_symbol"] if x["name"] == "ended"] ==
        [(c["steps"], c["cycles"]) for c in r["calls"] if r["routines"][c["to"]]["name"] == "ended"]')" True

    # More calls that never return than any stack keeps.
    if [[ $engine != interp ]]; then
        profile endless.core --calls --max-steps 1200000
        same "$(rows routines calls inclusive_cycles exclusive_cycles)" "1 3600000 3; 1200000 3599997 3599997"
    fi

    # A procedure in an absent segment, which is read into one frame after another. Each of its calls
    # is interrupted, and each runs a loop over 3072 elements.
    profile "$workloads/b7700/paging.asm" -DROUNDS=2 --attach "DK=$workloads/b7700/blank.dsk,overlay" \
        --calls --merge
    same "$(json p.json '[x["calls"] for x in r["routines"] if "line" not in x]')" "[2]"
    same "$(json p.json '[(x["entries"], x["trips"]) for x in r["loops"] if "line" not in x]')" "[(2, 6144)]"

    # Two halves of a word, each with its own label and line; a call by SIC; and one by a micro.
    profile halves.asm --calls
    same "$(json p.json '[(b["symbol"], b["position"], b["line"], b["executions"]) for b in r["blocks"] if b["executions"] > 1 and b["symbol"] == "AGAIN"][:1]')" \
        "[('AGAIN', 1, 3, 5)]"
    same "$(rows routines name calls)" "FIRST 1; SUB 5"
    profile micro.asm --calls
    same "$(rows routines name calls)" "FIRST 1; TWICE 2; ONCE 4"

    # Twelve cards of 80 columns, each listed once.
    profile "$workloads/b5500/listing.asm" -DROUNDS=1 --attach "CRA=$workloads/b5500/listing.card"
    same "$(json p.json '[(u["transfers"], u["read"], sum(u["timeline"])) for u in r["units"] if u["name"] == "CRA"]')" \
        "[(12, 960, 12)]"
    same "$(json p.json '[i["count"] for i in r["interrupts"] if "printer" in i["name"]]')" "[12]"
    same "$(json p.json '0 < r["total"]["control_cycles"] == sum(b["cycles"] for b in r["blocks"] if b["control"]) < r["cycles"]')" True

    # Passes of 130 cycles begin at cycle 21004, so six end before 21842. A lease that runs further
    # must not make the LDN seem to have had more operands, which would have them counted together.
    profile leased.asm
    same "$(json p.json 'sorted((c["text"], c["executions"]) for b in r["blocks"] for c in b["code"] if "LDN" in c["text"])')" \
        "[('LDN 1B', 1), ('LDN 2B', 1), ('LDN 3B', 1), ('LDN 4B', 1), ('LDN 5B', 1), ('LDN 6B', 1)]"
done

#!/usr/bin/env bash
# Each kind of text gives the same result however an editor saved it.
source tests/support/shell.sh

# variants FILE COMMENT: writes FILE's variants into forms/. A deck has no comments, and its blanks
# and blank lines are columns and cards.
variants() {
    rm -rf forms
    python3 - "$@" <<'END'
import gzip, pathlib, sys

name, comment = sys.argv[1:]
text = pathlib.Path(name).read_text(encoding="utf-8")
accented = f"{comment} café, naïve\n{text}" if comment else text
texts: dict[str, str] = {
    "crlf": text.replace("\n", "\r\n"),
    "cr": text.replace("\n", "\r"),
    "trailing": text.replace("\n", " \t \n"),
    "unended": text.rstrip("\n"),
    "dos-end": text + "\x1a",
    "no-break": text.replace(" ", "\xa0"),
    "lower": text.lower(),
    "upper": text.upper(),
    "accented": accented,
}
if comment:
    texts["tabs"] = text.replace(" ", "\t")
    texts["blank-lines"] = "\n" + text.replace("\n", "\n\n \n")
forms: dict[str, bytes] = {form: it.encode() for form, it in texts.items()}
for encoding in "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "latin-1":
    forms[encoding] = accented.replace("\n", "\r\n").encode(encoding)
forms["utf-16-be-mark"] = ("\ufeff" + accented).encode("utf-16-be")
forms["gzip"] = gzip.compress(text.encode())
pathlib.Path("forms").mkdir()
for form, data in forms.items():
    pathlib.Path("forms", f"{form}-{name}").write_bytes(data)
END
}

# check FILE COMMENT RESULT COMMAND...: the command, given each variant, says RESULT. Words that
# it dumps are run together, without their addresses.
check() {
    local form
    variants "$1" "$2"
    for form in "$1" forms/*; do
        status 0 '' corelift "${@:4}" "$form"
        [[ $(sed -E 's/^[0-9A-F]*: ([0-9A-F]*).*/\1/' said | tr '\n' ' ') == *"$3"* ]] || same "$form: $(cat said)" "$3"
    done
}

printf 'machine b5500\nORG 0o100\nfirst: WORD 0x1f, first + 1\nHALT\n' >b5500.asm
check b5500.asm ';' '0000000000000037 0000000000000101' run --max-steps 0 --dump 100:2
printf 'machine b7700\nORG 0x200\nfirst: WORD 0x1f, 2\n' >b7700.asm
check b7700.asm ';' '000000000001F 0000000000002' run --max-steps 0 --dump 200:2
printf '* machine: cdc-pp\nFirst LDN 12B remark\n  UJN First\n' >pp.asm
check pp.asm '*' '1412 0376' run --max-steps 0 --dump 100:2
printf ' machine ibm7030\nFirst DD(BU,64),31\n' >strap.asm
check strap.asm "'" '000000000000001F' run --max-steps 0 --dump first:1
printf ' machine b1900\n ORG H100\nFirst\n MOVE X TO Y\n WORD H1f\n' >mil.asm
check mil.asm '*' '10A1 001F' run --max-steps 0 --dump first:2
printf 'machine b7700\nreg S 1f\n@1a0\n00000000000aB 2\n' >image.core
check image.core '#' '00000000000AB 0000000000002' run --max-steps 0 --dump 1A0:2
printf 'HELLO, World 1\n~eor\n?END\n' >deck
variants deck ''
for form in forms/*; do
    same "$(corelift media convert -m b5500 "$form" -o -)" $'HELLO, WORLD 1\n~eor\n?END'
done
printf '1 2a\nmark\n' >tape
check tape '#' '1 block, 1 mark, 6 frames' media list -m cdc-pp
echo '{"name": "ldn", "machine": "cdc-pp", "before": {"regs": {"P": "100"}, "mem": {"100": "1405", "101": "1601"}},' \
    '"steps": 2.0, "cycles": 2, "after": {"regs": {"A": "6"}, "mem": {}}}' >v.jsonl
check v.jsonl '//' '1 passed, 0 failed' vectors --engine interp
printf 'machine cdc-pp\npanel1 = 1405\nset panel2=3420\npanel3 = 0300\nboot MT0\nidle\nstop 0\n' >job.conf
check job.conf '#' ' 0005' run --dump 20:1

printf 'machine b5500\0\n' >nul.asm
status 2 'nul.asm:1: this is not text' corelift run nul.asm
status 2 "'frist' is neither an address nor a symbol" corelift run b5500.asm --dump frist:1
printf '[\n' >array.jsonl
status 2 'array.jsonl:1: vectors go one to a line' corelift vectors array.jsonl
: >empty
status 0 'empty holds no cards' corelift media list empty

# Every machine's assembler reports all of a file's errors, each with its line and column.
for machine in $(corelift machines | sed -n 's/^\([a-z][^:]*\):.*/\1/p'); do
    printf '\r\n           QQQQ1\r\n\r\n             QQQQ2\r\n            QQQQ3' >errors.asm
    status 2 'errors.asm: 3 errors' corelift asm -m "$machine" errors.asm
    same "$(grep -o '^errors.asm:[0-9]*:[0-9]*' said | cut -d: -f2- | xargs)" '2:12 4:14 5:13'
done
printf 'MACHINE b5500\nREPEAT 1001\nQQQQ\nENDR\n' >errors.asm
status 2 'errors.asm: 1001 errors' corelift asm errors.asm
same "$(grep -c 'unknown operator' said)" 1000

#!/usr/bin/env bash
# `corelift explain`, the debugger's `help NAME`, and the pages that are made from the same text.
source tests/support/shell.sh

for pair in b5500:b5000 b7700:b7700 b1900:b1900 ibm7030:ibm7030 cdc-pp:cdc-pp; do
    page=docs/${pair#*:}-reference.md
    corelift explain -m "${pair%:*}" --page | diff - "$root/$page" ||
        { echo "out of date; run: corelift explain -m ${pair%:*} --page >$page" >&2 && exit 1; }
    status 0 'The guest library' corelift explain -m "${pair%:*}"
done

# The codes are the manuals'.
status 0 'encoding  0101 octal' corelift explain -m b5500 add
status 0 'encoding  95 B8' corelift explain -m b7700 RPRR
status 0 'encoding  50dd mmmm' corelift explain -m cdc-pp LDM
status 0 'cycles    3; 4 if d is not 0' corelift explain -m cdc-pp LDM
status 0 'cycles    2 + 3 x n' corelift explain -m b5500 TRS

# Other spellings, names of several words, and a name that two things have.
status 0 'TRB: transfer bits' corelift explain -m b5000 TFR
status 0 'M+1: add one to memory' corelift explain -m ibm7030 M-1
status 0 'BI: branch on indicator' corelift explain -m ibm7030 BZRGZ
status 0 'C: connect' corelift explain -m ibm7030 C0110
status 0 '7C-MEMORY' corelift explain -m b1900 7c
status 0 'display:' corelift explain -m b7700 D17
status 0 'cell 71' corelift explain -m b5500 invalid index
same "$(corelift explain -m ibm7030 L | grep -c '^[A-Za-z]')" 3
same "$(corelift explain ADD | grep '^==' | xargs)" '== b5500 == == b7700 == == b1900 == == cdc-pp =='

# The B5000 lacks the B5500's additions.
status 0 'The b5000 does not have this' corelift explain -m b5000 ISO
same "$(corelift explain -m b5000 | grep -cw ISO) $(corelift explain -m b5500 | grep -cw ISO)" '0 1'

# Words, as data and as code.
status 0 'data descriptor, present, size 10' corelift explain -m b5500 5000120000004000
status 0 '| 1 | 0 | 1       | 0   | 12   |' corelift explain -m b5500 5000120000004000
status 0 'integer 385' corelift explain -m b5500 385.
status 0 'MUL ' corelift explain -m b5500 0401
status 0 'transfer source characters' corelift explain -m b5500 0177
status 0 'read processor register' corelift explain -m b7700 95B8
status 0 'As string-descriptor' corelift explain -m b7700 5840005000200
status 0 'LDC 11234B' corelift explain -m cdc-pp 2001 1234
status 0 'real 1,' corelift explain -m cdc-pp 17204000000000000000
status 0 'MOVE 24 TO CP' corelift explain -m b1900 8C18
status 0 'load value immediate' corelift explain -m ibm7030 00014301
status 0 '(22 in decimal)' corelift explain -m b5500 line-print 0540000004002000

status 2 "did you mean 'OPDC'?" corelift explain -m b5500 OPCD
status 2 "did you mean 'ADD'?" corelift explain -m b7700 ADDD
status 2 "did you mean 'MULT'?" corelift explain -m b7700 multiply
status 2 'lists the names' corelift explain -m b5500 frobnicate
status 2 '0189' corelift explain -m b5500 0189
status 2 '17777777777777777' corelift explain -m b5500 17777777777777777
status 2 'name a machine with -m' corelift explain
status 2 'takes no name' corelift explain -m b5500 --page ADD

first=$root/examples/b5500/first.asm
corelift explain -m b5500 OPDC >wanted
corelift debug "$first" <<<'help OPDC' | diff - wanted
status 0 'reverse-step' corelift debug "$first" <<<'help step'
status 2 "did you mean 'OPDC'?" corelift debug "$first" <<<'help OPCD'

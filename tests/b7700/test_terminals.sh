#!/usr/bin/env bash
# The order `send`, which types on a terminal other than the console.
source tests/support/shell.sh

# It waits for a request, asks which terminal made it, and copies the line to the printer.
cat >copy.asm <<'END'
        MACHINE b7700
        INCLUDE "supervisor.inc"
        VAR  vector
        STRING line = "      "
        CALL begin
        ENTR
wait:   IDLE
        CALL command
        PUSH 11 << 40 | 8 << 9          ; the status change vector
        ENTR
        ONE
        LODT
        STON vector
        ONE
        SAME
        BRTR wait
        PUSH 0x32 << 40 | 1 << 36       ; read from the second terminal
        PUT  IOCB + 4
        PUSH 1 << 44 | 1 << 41
        PUT  IOCB + 3
        PLACE line
        ONE
        INSR 36, 17
        PUT  IOCB + 2
        PUSH 42, 1 << 26
        SPRR
        DEXI
        CALL command
        PLACE iom, IOCB
        PUSH 10 << 40 | 15 << 23
        LOR
        ENTR
        PAUS
        PUSH 40
        RPRR
        EEXI
        CALL print
        LOAD line
        ENTR
        STOP
END
printf 'program copy.asm\nterminals = 2\ndelay 100000\nsend TD1=SECOND\nwait SECOND\nstop 4\n' >job.conf
outcome='r["state"], r["steps"], r["cycles"]'
status 4 SECOND corelift run job.conf --engine interp --record log --report a.json
status 4 SECOND corelift run job.conf --engine eager --replay log --report b.json
same "$(json b.json "$outcome")" "$(json a.json "$outcome")"

printf 'program copy.asm\nsend LP=TEXT\n' >job.conf
status 2 'job.conf:2: LP has no keyboard' corelift run job.conf
printf 'program copy.asm\nsend TD1\n' >job.conf
status 2 'job.conf:2: expected UNIT=TEXT' corelift run job.conf
status 2 'at most 8 processors and IOMs' corelift run copy.asm --set processors=5 --set ioms=4

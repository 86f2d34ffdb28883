; Types a line on the supervisory printer.
        MACHINE b5500
        SETTING timer, 0
SPO     = 5 << 45 | 30 << 40    ; an I/O descriptor for unit 30

        ORG  0o27               ; the interrupt for "channel 1 finished"
        HALT

        ORG  0o200
        START
        REG  R, 0               ; so that a literal is an absolute address
        REG  S, 0o100
        LITC order
        IIO                     ; start the channel
wait:   ITI                     ; take any interrupt
        GOTO wait

order:  WORD SPO | line
line:   TEXT "GREETINGS FROM THE B5500"
        WORD 0o37 << 42         ; a group mark ends the line

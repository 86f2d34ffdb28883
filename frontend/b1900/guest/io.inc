* Routines that drive the controls on the I/O bus (docs/b1900.md). Each takes the channel in CA, the
* control's argument in Y and the buffer's address in FA, and gives the result in T. They change X,
* FA and FL.
IO-CONSOLE = 0
IO-READER  = 1
IO-PRINTER = 2
IO-DISK    = 3

IO-COMMAND MACRO WHICH
        LIT WHICH TO T
        MOVE CA TO TB
        MOVE T TO CMND
        ENDM

* Writes FL bits, a whole number of bytes.
IO-WRITE
        IO-COMMAND H300000
        GO TO +TEST
.BYTE
        READ 8 BITS TO X INC FA AND DEC FL
        MOVE X TO DATA
.TEST
        IF FL NEQ 0 GO TO -BYTE
        IO-COMMAND H400001
        CALL IO-START
        GO TO IO-RESULT

* Reads all that the control gets, at most 180 bytes. The result's low bits say how many.
IO-READ
        IO-COMMAND H400000
        CALL IO-START
        EXTRACT 8 BITS FROM T(16) TO T
        SHIFT T LEFT BY 3 BITS TO FL
        IO-COMMAND H500000
        GO TO +TEST
.BYTE
        MOVE DATA TO X
        WRITE 8 BITS FROM X INC FA AND DEC FL
.TEST
        IF FL NEQ 0 GO TO -BYTE
IO-RESULT
        IO-COMMAND H600000
        MOVE DATA TO T
        RESET CC(2)                     * The service request
        EXIT

* Starts the operation and waits until the control is done. Leaves its status in T.
IO-START
        MOVE Y TO DATA
.WAIT
        IF CC(2) FALSE GO TO -WAIT
        IO-COMMAND H100000
        MOVE DATA TO T
        SKIP WHEN TA ALL 3
        GO TO -WAIT
        EXIT

* Prints a line a round. While the printer works, it asks each control in turn for its status, asks
* the bus for requests, and reads TIME. The answer is the number of bytes that the result reports.
* group: system
* device: LP
* expect: answer = 0007
        MACHINE b1900
ROUNDS = 640
        INCLUDE "common.inc"

        PREPARE
ROUND
        LIT H320000 TO T                * Out, to the printer
        MOVE T TO CMND
        LIT LINE TO FA
        MOVE (7 * 8) TO FL
.BYTE
        READ 8 BITS TO X INC FA AND DEC FL
        MOVE X TO DATA
        IF FL NEQ 0 GO TO -BYTE
        LIT H420001 TO T                * Start writing
        MOVE T TO CMND
        MOVE 1 TO Y
        MOVE Y TO DATA
SCAN
        LIT H100000 TO T                * Status
.CONTROL
        MOVE T TO CMND
        MOVE DATA TO L
        MOVE SUM TO X
        INC TB BY 1
        IF TB(1) FALSE GO TO -CONTROL
        MOVE TIME TO S1A
        LIT H200000 TO T                * Requests
        MOVE T TO CMND
        MOVE DATA TO T
        IF TF(1) FALSE GO TO SCAN
        LIT H620000 TO T                * Result
        MOVE T TO CMND
        MOVE DATA TO T
        RESET CC(2)
        EXTRACT 8 BITS FROM T(16) TO X
        FINISH ROUND
LINE
        TEXT "POLLING "

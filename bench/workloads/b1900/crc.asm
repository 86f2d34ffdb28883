* CRC-16/XMODEM of 4,096 bytes. Each round makes the table a bit at a time, and then uses it.
* expect: answer = D810
        MACHINE b1900
ROUNDS = 36000
TABLE  = H10000
BYTES  = H20000
        INCLUDE "common.inc"
        DEFINE TABLE-BASE = S1A
        DEFINE NEXT-BYTE  = S2A

        PREPARE
        FILL BYTES, 2048
        LIT TABLE TO TABLE-BASE
ROUND
        MOVE 16 TO CP
        LIT H1021 TO Y
        LIT TABLE TO FA
        LIT (256 * 16) TO FL
        CLEAR T
ENTRY
        SHIFT T LEFT BY 8 BITS TO X
        SET CA TO 7
.BIT
        IF MSBX THEN
        BEGIN
          SHIFT X LEFT BY 1 BIT
          MOVE XEOY TO X
        END
        ELSE
          SHIFT X LEFT BY 1 BIT
        DEC CA BY 1 TEST
        GO TO -BIT
        WRITE 16 BITS FROM X INC FA AND DEC FL
        INC TF BY 1
        SKIP WHEN TF NEQ 0
        INC TE BY 1
        IF FL NEQ 0 GO TO ENTRY

        LIT BYTES TO FA
        LIT (4096 * 8) TO FL
        CLEAR T
BYTE
        READ 8 BITS TO Y INC FA AND DEC FL
        MOVE FA TO NEXT-BYTE
        EXTRACT 8 BITS FROM T(8) TO X
        SHIFT T LEFT BY 8 BITS TO L
        MOVE XEOY TO T
        SHIFT T LEFT BY 4 BITS TO FA
        ADD TABLE-BASE TO FA
        READ 16 BITS TO X
        MOVE L TO Y
        MOVE XEOY TO T
        MOVE NEXT-BYTE TO FA
        IF FL NEQ 0 GO TO BYTE
        MOVE T TO X
        FINISH ROUND

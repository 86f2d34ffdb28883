* Prints a line, through the I/O routines in the assembler's library.
        MACHINE b1900
        MOVE 24 TO CP
        SET CA TO IO-PRINTER
        LIT LINE TO FA
        MOVE (24 * 8) TO FL             * Its length, in bits
        MOVE 1 TO Y                     * Then space one line
        CALL IO-WRITE
        HALT

        INCLUDE "io.inc"
LINE
        TEXT "GREETINGS FROM THE B1900"

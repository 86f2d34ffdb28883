; Prints a line, through the small supervisor in the assembler's library.
        MACHINE b7700
        INCLUDE "supervisor.inc"
        STRING greeting = "GREETINGS FROM THE B7700"

main:   CALL begin
        ENTR
        CALL print
        LOAD greeting
        ENTR
        STOP

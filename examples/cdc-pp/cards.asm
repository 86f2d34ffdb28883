*         Reads cards with two numbers on each, and prints the sum of each pair.
* machine: cdc-pp
*CALL BASICS
FIRST     EQU    1

AGAIN     RJM    READCARD
          ZJN    *           STOP IF THERE IS NONE
          LDC    MESSAGE
          RJM    PUTTEXT
          RJM    READNUM
          STD    FIRST       A CELL HOLDS ONLY 0 TO 4095
          RJM    READNUM
          ADD    FIRST
          RJM    PRNUM
          UJN    AGAIN

MESSAGE   DIS    ,*THE SUM IS *

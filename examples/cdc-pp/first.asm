*         Adds up the squares of 1 to N.
* machine: cdc-pp
N         EQU    10
I         EQU    1           DIRECT CELLS
LEFT      EQU    2

          LDC    N
          STD    I
AGAIN     RJM    SQUARE
          SOD    I
          NJN    AGAIN
          UJN    *

SQUARE    SUBR               ADD I TO TOTAL, I TIMES
          LDD    I
          STD    LEFT
MORE      LDD    I
          RAM    TOTAL
          SOD    LEFT
          NJN    MORE
          UJN    SQUAREX

TOTAL     CON    0

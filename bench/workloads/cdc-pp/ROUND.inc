*         Counts a round in the two cells at ROUND, and goes back to AGAIN until there have been
*         ROUNDS of them.
REPEAT    MACRO  AGAIN
          AOD    ROUND+1
          SHN    -12
          RAD    ROUND
          SHN    12
          LMD    ROUND+1
          LMC    ROUNDS
          ZJN    *+3
          LJM    AGAIN
          ENDM

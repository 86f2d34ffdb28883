' The sieve of Eratosthenes, with a bit for each number: there are 1028 primes below 8192.
* expect: ANSWER = 404
        MACHINE ibm7030
        INCLUDE "rounds.inc"
ROUNDS  = 10000
SIZE    = 8192

        START
        Z,ANSWER
        LX,$1,WORDS
FILL    CM1111(BU,64),BITS($1)
        CB+,$1,FILL

        LV,$2,TWO               ' an index value counts bits, so it is the number itself
TRY     CT0011(BU,1),BITS($2)
        BRZ,NEXT
        M+1,ANSWER
        LV,$3,$2
        V+,$3,$2
        KV,$3,LIMIT
        BZXL,NEXT
STRIKE  CM0000(BU,1),BITS($3)
        V+,$3,$2
        KV,$3,LIMIT
        BXL,STRIKE
NEXT    V+,$2,ONE
        KV,$2,LIMIT
        BXL,TRY
        FINISH

WORDS   XW,0,SIZE/64
ONE     VF,1
TWO     VF,2
LIMIT   VF,SIZE
BITS    DR(U),SIZE/64

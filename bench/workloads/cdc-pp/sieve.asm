*         The sieve of Eratosthenes, on each PP: there are 303 primes below 2000.
* machine: cdc-pp
* expect: 0077 = 5726
ROUNDS    EQU    3000
SIZE      EQU    2000
FLAGS     EQU    2000B
I         EQU    1
K         EQU    2
COUNT     EQU    3
WORK      MACRO
          LDN    0
          STD    COUNT
          LDC    SIZE-1
          STD    I
CLEAR     LDN    1
          STM    FLAGS,I
          SOD    I
          NJN    CLEAR
          LDN    2
          STD    I
SCAN      LDM    FLAGS,I
          ZJN    NEXT
          AOD    COUNT
          LDD    I
          STD    K
STRIKE    LDD    I
          RAD    K
          ADC    -SIZE
          PJN    NEXT
          LDN    0
          STM    FLAGS,K
          UJN    STRIKE
NEXT      AOD    I
          LMC    SIZE
          NJN    SCAN
          LDD    COUNT
          ENDM
*CALL     TEN
          END

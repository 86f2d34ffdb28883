; Code that runs once: each round fills 2,000 words with new syllables, and runs through them.
; expect: answer = 1
        MACHINE b5500
        INCLUDE "algol.inc"
ROUNDS  = 2000
WORDS   = 2000

        VAR  answer, round, sum, pattern = 5 << 45 | model, target = 5 << 45 | fresh.body
        VAR  literal

main:   FOR  round, 0, ROUNDS, each_round
        OPDC round              ; the first syllable becomes LITC round
        LITC 511
        LND
        STD  literal
        OPDC pattern
        OPDC literal
        DIA  39
        DIB  1
        TRB  9
        DESC target
        STD
        MKS
        PUSH fresh.body
        OPDC spread
        MKS
        OPDC fresh
        NEXT round, each_round
        LITC 1
        STD  answer
        FINISH answer, 1

        STREAM spread, first    ; copies each word to the next
        RSA  first
        RDA  first
        SFD  8
        BNS  40
        TRW  WORDS / 40
        ENS
        EXC
        ENDP

        ALIGN
model:  LITC 0
        OPDC sum
        LOR
        DEL

        PROC fresh
body:   RESERVE WORDS + 1
        XIT
        ENDP

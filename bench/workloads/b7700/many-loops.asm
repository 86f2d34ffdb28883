; Much code and no hot spot: 4,000 small loops, in eight segments. Loop N makes 20 passes, and in pass
; K adds N and a multiple of K or of the sum to the sum, modulo 2^20. The answer is the sum, 327268.
; group: system
; expect: answer = 4FE64
        MACHINE b7700
        INCLUDE "algol.inc"
ROUNDS  = 65
LOOPS   = 500                   ; in each segment
        VAR  answer, round

SMALL   MACRO n
        LOCAL again
        ZERO
        STOD k
again:  VALC answer
        IF   (n) % 2
        PUSH 3 + (n) % 5 * 2
        MULT
        VALC k
        ELSE
        VALC k
        PUSH (n) % 7 + 1
        MULT
        ENDIF
        ADD
        PUSH n
        ADD
        PUSH 0xFFFFF
        LAND
        STOD answer
        VALC k
        ONE
        ADD
        STON k
        PUSH 20
        LESS
        BRTR again
        ENDM

PART    MACRO name, number
        SEGMENT name##_code
        PROC name
        VAR  k
        REPEAT LOOPS, i
        SMALL number * LOOPS + i
        ENDR
        EXIT
        ENDP
        ENDM

main:   FOR  round, 0, ROUNDS, each_round
        ZERO
        STOD answer
        CALL part0
        ENTR
        CALL part1
        ENTR
        CALL part2
        ENTR
        CALL part3
        ENTR
        CALL part4
        ENTR
        CALL part5
        ENTR
        CALL part6
        ENTR
        CALL part7
        ENTR
        NEXT round, each_round
        FINISH answer, 327268

        PART part0, 0
        PART part1, 1
        PART part2, 2
        PART part3, 3
        PART part4, 4
        PART part5, 5
        PART part6, 6
        PART part7, 7

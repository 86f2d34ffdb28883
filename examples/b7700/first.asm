; Adds up the squares of 1 to N.
        MACHINE b7700
N       = 10
        VAR  total, i = N

again:  MKST                    ; total := square(i) + total
        NAMC square
        VALC i
        ENTR
        VALC total
        ADD
        STOD total
        VALC i                  ; i := i - 1, until it is 0
        ONE
        SUBT
        STON i
        ZERO
        EQUL
        BRFL again
        STOP

        PROC square, x
        VALC x
        DUPL
        MULT
        RETN
        ENDP

; Adds up the squares of 1 to N.
        MACHINE b5500
N       = 10
        VAR  total, i = N

again:  MKS                     ; total := square(i) + total
        OPDC i
        OPDC square
        OPDC total
        ADD
        STD  total
        OPDC i                  ; i := i - 1, until it is 0
        LITC 1
        SUB
        SND  i
        LITC 0
        EQL
        UNLESS again
        HALT

        PROC square, x
        OPDC x
        DUP
        MUL
        RTN
        ENDP

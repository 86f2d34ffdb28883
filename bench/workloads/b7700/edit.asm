; Strings: scans a line for words, copies each with a slash after it, counts those that are THE, and
; hashes their characters; then edits the hash into a picture. The answer is the hash, 774634, plus a
; million for each THE, if the picture came out right.
; expect: answer = 581D2A
        MACHINE b7700
        INCLUDE "algol.inc"
ROUNDS  = 380000
LENGTH  = 96

        VAR  answer, round, left, before, size, hash, found, i, from, to
        STRING line = "THE QUICK BROWN FOX JUMPS OVER THE LAZY DOG AND " "THE DOG WAKES UP TO CHASE THE FOX OVER THE HILL "
        STRING article = "THE ", slash = "/", wanted = " $774,634"
        STRING copy[LENGTH], digits[12], shown[12]
        PICTURE money, MFLT 4, ' ', '-', '$' | INSC 1, ' ', ',' | MINS 3, ' ' | RSTF

main:   FOR  round, 0, ROUNDS, each_round
        ZERO
        STON hash
        STOD found
        PUSH LENGTH
        STOD left
        LOAD line
        NAMC from
        OVRD
        LOAD copy
        NAMC to
        OVRD
words:  LOAD from               ; IF from = "THE " THEN found := found + 1
        LOAD article
        PUSH 4
        CEQD
        RTFF
        VALC found
        ADD
        STOD found
        LOAD to                 ; REPLACE to:to BY from:from FOR left:left UNTIL = " ", "/"
        LOAD from
        VALC left
        STON before
        PUSH ' '
        TNEU
        STOD left
        VALC left               ; SCAN from:from FOR left:left WHILE = " "
        DUPL
        VALC before
        EXCH
        SUBT
        STOD size
        PUSH ' '
        SEQU
        STOD left
        NAMC from
        OVRD
        LOAD slash
        ONE
        TUNU
        DLET
        NAMC to
        OVRD
        PUSH LENGTH             ; i runs over the word's characters
        VALC before
        SUBT
        STON i
        VALC size
        ADD
        STOD size
letter: VALC hash
        PUSH 31
        MULT
        VALC i
        INDX line
        ONE
        SISO
        ADD
        PUSH 999983
        RDIV
        STOD hash
        VALC i
        ONE
        ADD
        STON i
        VALC size
        LESS
        BRTR letter
        VALC left
        ZERO
        GRTR
        BRTR words

        LOAD digits             ; REPLACE digits BY hash FOR 7 DIGITS
        VALC hash
        SCRF 7
        PUSH 7
        UABD
        LOAD shown              ; REPLACE shown BY digits WITH money
        LOAD digits
        LOAD money
        TEED
        LOAD shown
        LOAD wanted
        PUSH 9
        CEQD
        RTFF
        VALC found
        PUSH 1000000
        MULT
        VALC hash
        ADD
        MULT
        STOD answer
        NEXT round, each_round
        FINISH answer, 5774634

; Reads cards with two numbers on each, and prints the sum of each pair.
        MACHINE b7700
        INCLUDE "basics.inc"
        VAR  sum

again:  MKST
        NAMC read_card
        ENTR
        BRFL done
        MKST
        NAMC read_number
        ENTR
        MKST
        NAMC read_number
        ENTR
        ADD
        STOD sum
        PUT_TEXT "THE SUM IS "
        MKST
        NAMC print_number
        VALC sum
        ENTR
        BRUN again
done:   STOP

; Character mode: scans card images for words, copies each with a slash after it, and appends the
; count in decimal. The answer is the number of words, 42, in the lines that came out right.
; expect: answer = 52
        MACHINE b5500
        INCLUDE "algol.inc"
ROUNDS  = 300000
LINES   = 3

        VAR  answer, round, line, words, same
        ARRAY output[11]

main:   FOR  round, 0, ROUNDS, each_round
        LITC 0
        ISD  answer
        FOR  line, 0, LINES, each_line
        MKS
        OPDC line
        LITC 10
        MUL
        PUSH cards
        ADD
        LOD  output
        DESC words
        LITC 0
        OPDC edit
        MKS
        OPDC line
        LITC 11
        MUL
        PUSH edited
        ADD
        LOD  output
        DESC same
        LITC 0
        OPDC compare
        OPDC words
        OPDC same
        MUL
        OPDC answer
        ADD
        ISD  answer
        NEXT line, each_line
        NEXT round, each_round
        FINISH answer, 42

        STREAM edit, source, target, count, tally
        RDA  target             ; blank the line
        TRP  "        "
        RSA  target
        TRW  10
        RSA  source
        RDA  target
        SEC  0
        BNS  2
        BNS  40
        TAN  "A"                ; IF SC = ALPHA THEN copy it
        JFC  gap
        TRS  1
        TAN  "A"                ; and if that ended a word, say so
        JFC  ended
        JFW  scanned
ended:  TRP  "/"
        INC  1
        JFW  scanned
gap:    SFS  1
scanned:
        ENS
        ENS
        STC  tally
        SES  tally
        OCV  4
        SES  tally
        RDA  count
        TRW  1
        EXC
        ENDP

        STREAM compare, source, target, result, tally
        RSA  source
        RDA  target
        SEC  0
        CEQ  44
        JFC  answered
        CEQ  44
        JFC  answered
        SEC  1
answered:
        STC  tally
        SES  tally
        RDA  result
        TRW  1
        EXC
        ENDP

cards:
        TEXT "FOUR SCORE AND SEVEN YEARS AGO, OUR FATHERS BROU"
        TEXT "GHT FORTH (ON THIS CONTINENT) A "
        TEXT "NEW NATION: CONCEIVED IN LIBERTY, AND DEDICATED "
        TEXT "TO THE PROPOSITION - THAT ALL   "
        TEXT "MEN ARE CREATED EQUAL. 87 YEARS; 1776 + 87 = 186"
        TEXT "3, ON 19 NOVEMBER, AT 2 P.M.    "
edited:
        TEXT "FOUR/SCORE/AND/SEVEN/YEARS/AGO/OUR/FATHERS/BROUG"
        TEXT "HT/FORTH/ON/THIS/CONTINENT/A/0014       "
        TEXT "NEW/NATION/CONCEIVED/IN/LIBERTY/AND/DEDICATED/TO"
        TEXT "/THE/PROPOSITION/THAT/ALL/0012          "
        TEXT "MEN/ARE/CREATED/EQUAL/87/YEARS/1776/87/1863/ON/1"
        TEXT "9/NOVEMBER/AT/2/P/M/0016                "

 LABEL  0000000000XXXXXX0010000001
$ CARD LIST SINGLE
PROSE MAY COME FIRST. THE SUM OF THE DATA IS 11 + 22.                   SUMS   1
BEGIN                                                                   SUMS   2
FILE OUT LINE 1 (1,15);                                                 SUMS   3
FORMAT F (3I6);                                                         SUMS   4
FILE IN READER (1,10);                                                  SUMS   5
INTEGER A, B;                                                           SUMS   6
READ(READER, F, A, B);                                                  SUMS   7
WRITE(LINE, F, A + B);                                                  SUMS   8
END;END.  LAST CARD                                                     SUMS   9

 LABEL  000000000ANOTHER0010000001
    11    22

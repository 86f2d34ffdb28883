% COLUMN 72 RUNS ON INTO COLUMN 1, SO 12 AND 34 ARE ONE NUMBER.         00000100
BEGIN                                                                   00000200
FILE OUT LINE 1 (1,15);                                                 00000300
FORMAT F (3I6);                                                         00000400
INTEGER TOTAL;                                                          00000500
                                                              TOTAL _ 1200000600
34; WRITE(LINE, F, TOTAL) ;                                             00000700
END.                                                                    00000800

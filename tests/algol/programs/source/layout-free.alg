% options: --layout free
BEGIN
FILE OUT LINE 1 (1,15);
FORMAT F (3I6);
WRITE(LINE, F, 1 +                                                      00000020
  + 3)
END.

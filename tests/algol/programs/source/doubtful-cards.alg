% stderr: doubtful-cards.alg:5:73: note: this is taken for a sequence field
BEGIN
FILE OUT LINE 1 (1,15);
FORMAT F (3I6);
WRITE(LINE, F, 1 +                                                      00000020
  3)
END.

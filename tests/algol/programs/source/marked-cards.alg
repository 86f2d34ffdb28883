% A PATCH MARK FOLLOWS THE SEQUENCE FIELD. 6 X 7 IS 42.                 00000001MARK;13.01
BEGIN                                                                   00000002MARK;13.01
FILE OUT LINE 1 (1,15);                                                 00000003MARK;13.01
FORMAT F (3I6);                                                         00000004MARK;13.01
WRITE(LINE, F, 6 | 7);                                                  00000005MARK;13.01
END.                                                                    00000006MARK;13.01

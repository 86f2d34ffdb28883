* Loads cassette.mil from the cassette in MTR mode; it then prints a table through the I/O bus. Only
* its parameter and its answer, the lines of one table, are here. To record the tape again:
*     corelift media boot cassette.mil -o cassette.tape
* attach: CASSETTE=cassette.tape
* expect: answer = 000D
        MACHINE b1900
ROUNDS = 2000
        SETTING mtr, 1
        WORD ROUNDS
ANSWER
        WORD 0

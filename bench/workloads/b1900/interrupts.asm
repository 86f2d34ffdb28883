* Dense interrupts. A loop counts to 1,000 and tests for an interrupt on each pass, as an interpreter
* does between operations. Every fourth pass sends its count to this processor's own port. The
* handler adds up the messages, and resets the timer. The answer is the low 16 bits of their sum.
* group: system
* expect: answer = EA3C
        MACHINE b1900
ROUNDS = 13000
        INCLUDE "common.inc"
        DEFINE TOTAL = S1B

        ORG H40                         * A message goes to address 0
        PREPARE
ROUND
        CLEAR TOTAL
        LIT 1000 TO FL
PASS
        SKIP WHEN FLF ANY 3
        CALL SEND
        IF ANY-INTERRUPT THEN
          CALL HANDLE
        COUNT FL DOWN BY 1
        IF FL NEQ 0 GO TO PASS
        MOVE TOTAL TO X
        FINISH ROUND

SEND
        DISPATCH LOCK SKIP WHEN UNLOCKED
        GO TO SEND
        MOVE FL TO L
        CLEAR T
        DISPATCH WRITE
        EXIT

HANDLE
        IF CC(1) THEN
          RESET CC(1)
        IF INTERRUPT FALSE THEN
          EXIT
        DISPATCH READ AND CLEAR
        MOVE TOTAL TO X
        MOVE L TO Y
        MOVE SUM TO TOTAL
        EXIT

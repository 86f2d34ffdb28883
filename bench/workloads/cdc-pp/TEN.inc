*         Gives all ten PPs the macro WORK, to be done ROUNDS times. WORK leaves its result in A,
*         and may use cells 1 to 37 and the symbol PP. Each PP reports to a word of central memory.
*         PP0 waits for them all, and stores the sum of the results in cell 77.
 REPORTS  EQU    100B
 REPORT   EQU    60B         FIVE CELLS
 ROUND    EQU    70B         TWO CELLS
 TOTAL    EQU    72B
 ANSWER   EQU    77B
*CALL     ROUND

*         Fills SIZE words of TABLE with pseudo-random ones, using cells SEED and I. Leaves A zero.
SCRAMBLE  MACRO
          LDN    1
          STD    SEED
          LDN    0
          STD    I
FILL      LDD    SEED
          SHN    2
          ADC    1235
          RAD    SEED
          STM    TABLE,I
          AOD    I
          LMC    SIZE
          NJN    FILL
          ENDM

          ECHO   ,NUMBER=(0,1,2,3,4,5,6,7,8,9)
          .SPACE pp_NUMBER
          QUAL   PP_NUMBER
 PP       EQU    NUMBER
 BEGIN    PSN
          IF     MAC,PREPARE,1
          PREPARE
 AGAIN    WORK
          STD    REPORT+4
          REPEAT AGAIN
          AOD    REPORT
          LDC    REPORTS+PP
          CWD    REPORT
 FIRST    IFEQ   PP,0
          LDN    9
          STD    1
 GATHER   LDC    REPORTS
          ADD    1
          CRD    REPORT
          LDD    REPORT
          ZJN    GATHER
          LDD    REPORT+4
          RAD    TOTAL
          SOD    1
          PJN    GATHER
          LDD    TOTAL
          STD    ANSWER
 FIRST    ENDIF
          UJN    *
          QUAL
          ENDD

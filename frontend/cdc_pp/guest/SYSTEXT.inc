*         What SST brings in: stand-ins for the symbols, macros and resident routines of NOS, so
*         that a PP program can run with no operating system. A program's own symbols come first.
          QUAL   SYSTEXT
          BASE   M
          ECHO   1,NAME=(T0,T1,T2,T3,T4,T5,T6,T7),CELL=(0,1,2,3,4,5,6,7)
 NAME     EQU    CELL
 CM       EQU    10          FIVE CELLS
 IR       EQU    50          THE INPUT REGISTER, FIVE CELLS
 RA       EQU    55
 FL       EQU    56
 ON       EQU    70          HOLDS 1
 HN       EQU    71          HOLDS 100
 TH       EQU    72          HOLDS 1000
 TR       EQU    73          HOLDS 3
 CP       EQU    74
 IA       EQU    75
 OA       EQU    76
 MA       EQU    77
 PPFW     EQU    1100        WHERE PROGRAMS ARE LOADED
 MSD      EQU    577         THE NAME OF THE DISK DRIVER, WHOSE ROOM A PROGRAM MAY TAKE
 MSFW     EQU    600         THAT ROOM, WHICH ENDS AT PPR
 CHDS     EQU    10          THE CONSOLE'S CHANNEL
 SHNI     EQU    1000
 ZERL     EQU    60          A CENTRAL WORD OF ZEROS
 RTCL     EQU    57          THE CLOCK: SECONDS IN ITS SECOND BYTE, MILLISECONDS IN ITS LAST THREE
 JOTW     EQU    61
 PDTL     EQU    62          THE TIME: HOURS, MINUTES AND SECONDS IN ITS LAST THREE CHARACTERS
 NCPL     EQU    63          THIS AND THE NEXT TWO ARE WORDS OF STATUS, WHICH HOLD ZEROS
 STSW     EQU    64
 JCIW     EQU    65
 SYOT     EQU    0
 IRSI     EQU    0
          ECHO   1,NAME=(ABTM,DPPM,RECM,RSTM,SJCM),CODE=(1,2,3,4,5)
 NAME     EQU    CODE

*         There is no monitor to ask, and no error flag for PAUSE to find.
 MONITOR  MACRO  FUNCTION
          ENDM
 PAUSE    MACRO
          LDN    0
          STD    CM+1
          ENDM
 DELAY    MACRO
          ENDM
 SYSCOM   MACRO
          ENDM

*         The console's channel never changes, so the table of instructions to alter is empty.
 CHTE     MACRO  ADDRESS
          ENDM
          MACRO  CHTB,NAME
 NAME     CON    0
          ENDM

          ORG    ON
          CON    1,100,1000,3
          ORG    700
 PPR      UJN    *           WHERE A PROGRAM GOES WHEN IT ENDS
 DFM      SUBR               NO DAYFILE
          UJN    DFMX
 FTN      SUBR               NO MONITOR
          UJN    FTNX

*         PP1 keeps the clock and the time in central memory, from channel 14.
          .SPACE pp1
          .REG   P,TICK
 DUE      EQU    1
 PART     EQU    2           MILLISECONDS OF THIS SECOND
 TIME     EQU    20          FIVE CELLS
 TICK     IAN    14
          SBD    DUE
          PJN    TICK1
          ADC    10000
 TICK1    ADC    -1000D
          MJN    TICK
          LDC    1000D
          RAD    DUE
          AOD    CM+4
          SHN    -14
          RAD    CM+3
          SHN    -14
          RAD    CM+2
          AOD    PART
          LMC    1000D
          NJN    TICK2
          STD    PART
          AOD    CM+1
          RJM    SECOND
 TICK2    LDN    RTCL
          CWD    CM
          LJM    TICK

 SECOND   SUBR
          LDN    PDTL
          CRD    TIME
          AOD    TIME+4
          LPN    77
          LMN    60D
          NJN    SECOND1
          LDN    100-60D     CARRY TO THE MINUTES
          RAD    TIME+4
          LMC    60D*100
          NJN    SECOND1
          STD    TIME+4
          AOD    TIME+3
          LPN    77
          LMN    24D
          NJN    SECOND1
          LCN    24D
          RAD    TIME+3
 SECOND1  LDN    PDTL
          CWD    TIME
          LJM    SECONDX
          .SPACE pp0
          ORG    PPFW
          BASE   *
          QUAL   *

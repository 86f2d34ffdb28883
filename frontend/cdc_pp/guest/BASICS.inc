*         Cards, lines, numbers and faults. Put *CALL BASICS before the program.
*         `corelift explain -m cdc-pp READCARD` describes the routines. Names that start with LIB
*         are its own. Characters are kept in display code.
          BASE   D
LIBCHAN   EQU    12B         THE READER'S CHANNEL, AND THE PRINTER'S
LIBWIDE   EQU    120
LIBHIGH   EQU    60B         A NUMBER'S TOP 6 BITS
LIBLOW    EQU    61B         AND ITS OTHER 12
LIBCOL    EQU    62B         THE CARD'S NEXT COLUMN
LIBLEN    EQU    63B         CHARACTERS IN THE LINE
LIBCODE   EQU    64B
LIBFROM   EQU    65B
LIBSEEN   EQU    66B         WHETHER A DIGIT HAS BEEN MET
LIBTEMP   EQU    67B

LIBLOAD   MACRO
          LDD    LIBHIGH
          SHN    12
          LMD    LIBLOW
          ENDM

LIBSTORE  MACRO
          STD    LIBLOW
          SHN    -12
          STD    LIBHIGH
          ENDM

          LDC    80
          STD    LIBCOL
          LDN    0
          STD    LIBLEN
          LJM    LIBMAIN

*         Adds the character in A to the line, if there is room.
LIBPUT    SUBR
          STD    LIBCODE
          LDD    LIBLEN
          LMC    LIBWIDE
          ZJN    LIBPUTX
          LDM    LIBBCD,LIBCODE
          STM    LIBLINE,LIBLEN
          AOD    LIBLEN
          UJN    LIBPUTX

PUTTEXT   SUBR
          STD    LIBFROM
LIBTEXT   LDI    LIBFROM
          SHN    -6
          ZJN    PUTTEXTX
          RJM    LIBPUT
          LDI    LIBFROM
          LPN    77B
          ZJN    PUTTEXTX
          RJM    LIBPUT
          AOD    LIBFROM
          UJN    LIBTEXT

*         Subtracts a power of ten as often as it will go, and adds that digit to the line, unless
*         it is a zero that leads.
LIBDIGIT  MACRO  POWER
          LOCAL  LIBMORE,LIBDONE,LIBNONE
          LDN    0
          STD    LIBTEMP
LIBMORE   LIBLOAD
          ADC    -POWER
          MJN    LIBDONE
          LIBSTORE
          AOD    LIBTEMP
          UJN    LIBMORE
LIBDONE   LDD    LIBTEMP
          RAD    LIBSEEN
          ZJN    LIBNONE
          LDD    LIBTEMP
          ADN    1R0
          RJM    LIBPUT
LIBNONE   BSS    0
          ENDM

PUTNUM    SUBR
          PJN    LIBPLUS
          LMC    777777B
          ZJN    LIBPLUS
          LIBSTORE
          LDN    1R-
          RJM    LIBPUT
          LIBLOAD
LIBPLUS   LIBSTORE
          LDN    0
          STD    LIBSEEN
          LIBDIGIT 100000
          LIBDIGIT 10000
          LIBDIGIT 1000
          LIBDIGIT 100
          LIBDIGIT 10
          LDD    LIBLOW
          ADN    1R0
          RJM    LIBPUT
          LJM    PUTNUMX

PRLINE    SUBR
          FNC    600B,LIBCHAN
          LDD    LIBLEN
          ZJN    LIBPRINT
          ACN    LIBCHAN
          OAM    LIBLINE,LIBCHAN
          FJM    *,LIBCHAN   UNTIL IT HAS TAKEN THE LAST WORD
          DCN    LIBCHAN
LIBPRINT  FNC    605B,LIBCHAN
          LDN    0
          STD    LIBLEN
          UJN    PRLINEX

PRNUM     SUBR
          RJM    PUTNUM
          RJM    PRLINE
          UJN    PRNUMX

PRCARD    SUBR
          LDN    0
          STD    LIBFROM
LIBCOPY   LDM    LIBCARD,LIBFROM
          RJM    LIBPUT
          AOD    LIBFROM
          LMC    80
          NJN    LIBCOPY
          RJM    PRLINE
          UJN    PRCARDX

READCARD  SUBR
          LDC    80
          STD    LIBCOL
          FNC    704B,LIBCHAN
          ACN    LIBCHAN
          IAN    LIBCHAN     THE STATUS
          DCN    LIBCHAN+40B
          ZJN    LIBREAD
          LDN    0
          UJN    READCARDX
LIBREAD   FNC    702B,LIBCHAN
          ACN    LIBCHAN
          LDC    80
          IAM    LIBCARD,LIBCHAN
          DCN    LIBCHAN+40B
LIBNEXT   SOD    LIBCOL      TRANSLATE EACH COLUMN, FROM THE LAST
          LDN    0
          STD    LIBCODE
LIBFIND   LDM    LIBCARD,LIBCOL
          LMM    LIBHOLES,LIBCODE
          ZJN    LIBFOUND
          AOD    LIBCODE
          LPN    77B
          NJN    LIBFIND
          LDN    71B         A PUNCH THAT IS NO CHARACTER BECOMES ?
          STD    LIBCODE
LIBFOUND  LDD    LIBCODE
          STM    LIBCARD,LIBCOL
          LDD    LIBCOL
          NJN    LIBNEXT
          LDN    1
          LJM    READCARDX

*         LIBFROM is the character before the number.
READNUM   SUBR
          LDN    0
          STD    LIBSEEN
          STD    LIBFROM
          LIBSTORE
LIBSCAN   LDD    LIBCOL
          LMC    80
          ZJN    LIBEND
          LDM    LIBCARD,LIBCOL
          STD    LIBCODE
          SBN    1R0
          MJN    LIBOTHER
          SBN    10
          MJN    LIBTIMES
LIBOTHER  LDD    LIBSEEN
          NJN    LIBEND
          LDD    LIBCODE
          STD    LIBFROM
          AOD    LIBCOL
          UJN    LIBSCAN
LIBEND    LDD    LIBFROM
          LMN    1R-
          NJN    LIBKEEP
          LIBLOAD
          ZJN    LIBKEEP
          LMC    777777B
          LIBSTORE
LIBKEEP   LIBLOAD
          LJM    READNUMX
LIBTIMES  LDD    LIBLOW      TEN TIMES EACH PART IS TWICE FIVE TIMES IT
          SHN    2
          ADD    LIBLOW
          SHN    1
          ADD    LIBCODE
          SBN    1R0
          STD    LIBLOW
          SHN    -12
          STD    LIBTEMP
          LDD    LIBHIGH
          SHN    2
          ADD    LIBHIGH
          SHN    1
          ADD    LIBTEMP
          LPN    77B
          STD    LIBHIGH
          AOD    LIBSEEN
          AOD    LIBCOL
          LJM    LIBSCAN

*         Any line that is under way is printed first.
FAULT     SUBR
          LIBSTORE
          LDD    LIBLEN
          ZJN    LIBFRESH
          RJM    PRLINE
LIBFRESH  LDC    LIBWORD
          RJM    PUTTEXT
          LIBLOAD
          RJM    PRNUM
          UJN    *

LIBWORD   DIS    ,*FAULT *
LIBCARD   BSSZ   80
LIBLINE   BSS    LIBWIDE
          BASE   *

*         For each display code, its holes in a column, and its code on the printer.
          BASE   O
LIBHOLES  CON    0202,4400,4200,4100,4040,4020,4010,4004
          CON    4002,4001,2400,2200,2100,2040,2020,2010
          CON    2004,2002,2001,1200,1100,1040,1020,1010
          CON    1004,1002,1001,1000,0400,0200,0100,0040
          CON    0020,0010,0004,0002,0001,4000,2000,2042
          CON    1400,1042,4042,2102,0102,0000,1102,4102
          CON    1012,0006,1202,0012,0042,1022,2202,1006
          CON    2022,2012,4202,2006,0022,4022,4012,4006
LIBBCD    CON    00,61,62,63,64,65,66,67
          CON    70,71,41,42,43,44,45,46
          CON    47,50,51,22,23,24,25,26
          CON    27,30,31,12,01,02,03,04
          CON    05,06,07,10,11,60,40,54
          CON    21,34,74,53,13,20,33,73
          CON    36,17,32,16,14,35,52,37
          CON    55,56,72,57,15,75,76,77
          BASE   *
LIBMAIN   BSS    0

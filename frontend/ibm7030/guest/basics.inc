* Cards, lines, numbers and faults. INCLUDE this before the program.
* `corelift explain -m ibm7030 READCARD` describes the routines. Names that start with LIB are its own.
* A routine is called with its return address in X15; the inner ones have theirs in X14, X13 and X12.
LIBWIDE = 120
* The codes of some characters.
LIBQUOTE = 43
LIBZERO = 96
LIBMINUS = 118
LIBEND = 254

           LI(BU,24),LIBTABLE
           ST(BU,24),$IA
           L(BU,64),LIBMASK
           ST(BU,64),12.0
           BE,LIBMAIN

* The text is laid down with its quotes, and the second ends it.
PUTTEXT    MACRO LIBWHAT
           LOCAL LIBFIRST, LIBAFTER
           LVI,$X11,LIBFIRST
           SIC,$X14; B,LIBSTRING
           B,LIBAFTER
LIBFIRST   (IQS`)DD(BU,8,8),LIBWHAT`
LIBAFTER   NOP
           ENDM

* Adds the character in the accumulator to the line, if there is room. It returns by X12.
LIBPUT     ST(BU,8),LIBCODE
           L,LIBLENGTH
           KI(BU,24),LIBWIDE
           BAE,LIBFULL
           M+1,LIBLENGTH
           SV,$X11,LIBSAVED
           LVI,$X11,0
           L,LIBLENGTH
           ST(BU,21),$X11           ' eight times it, as a bit address
           L(BU,8),LIBCODE
           ST(BU,8),LIBLINE($X11)
           LV,$X11,LIBSAVED
LIBFULL    B,0($X12)

* Adds the quoted text at X11. It returns by X14.
LIBSTRING  L(BU,8),.8($X11)
           KI(BU,8),LIBQUOTE
           BAE,LIBQUOTED
           SIC,$X12; B,LIBPUT
           V+,$X11,LIBBYTE
           B,LIBSTRING
LIBQUOTED  B,0($X14)

* Adds the accumulator's digits in the radix LIBRADIX: at least LIBFEWEST of them. They are found
* from the right, and kept in LIBDIGITS. It returns by X14.
LIBNUMBER  LVI,$X11,0
LIBDIVIDE  /,LIBRADIX
           ST(BU,48),LIBVALUE
           L(BU,4),$RM+.56
           ST(BU,7),LIBDIGITS($X11)
           V+,$X11,LIBBYTE
           M-1,LIBFEWEST
           BRGZ,LIBAGAIN
           L(BU,48),LIBVALUE
           BRZ,LIBDIGIT
LIBAGAIN   L(BU,48),LIBVALUE
           B,LIBDIVIDE
LIBDIGIT   V+,$X11,LIBBACK
           L(BU,7),LIBDIGITS($X11),1
           +I(BU,8),LIBZERO
           SIC,$X12; B,LIBPUT
           KVI,$X11,0
           BXH,LIBDIGIT
           B,0($X14)

PUTNUMBER  ST(B,49,1),LIBVALUE
           BZRLZ,LIBPLUS
           LI(BU,8),LIBMINUS
           SIC,$X12; B,LIBPUT
LIBPLUS    LI(BU,8),10
           ST,LIBRADIX
           LI(BU,8),1
           ST,LIBFEWEST
           L(BU,48),LIBVALUE
           SIC,$X14; B,LIBNUMBER
           B,0($X15)

PRINTNUMBER LV,$X13,$X15
           SIC,$X15; B,PUTNUMBER
           LV,$X15,$X13
PRINTLINE  LVI,$X11,0
           L,LIBLENGTH
           ST(BU,21),$X11
           LI(BU,8),LIBEND
           ST(BU,8),LIBLINE+.8($X11)
           Z,LIBLENGTH
           LVI,$X11,LIBOUTPUT
           SIC,$X14; B,LIBMOVE
           B,0($X15)

* Does the I/O instruction at X11, and gives 1 if the unit was ready. It returns by X14. A channel
* reports only while interrupts are enabled, and the table's entries for it clear these words.
LIBMOVE    LI(BU,8),1
           ST,LIBBUSY
           ST,LIBREADY
           BE,$+.32
           EX,0($X11)
LIBPOLL    L,LIBREADY
           BRZ,LIBMOVED
           BB,LIBBUSY+.63,LIBPOLL
LIBMOVED   B,0($X14)
LIBINPUT   RD,$RDR,LIBREAD
LIBOUTPUT  W,$PRT,LIBWRITE

PRINTCARD  LX,$X11,LIBEIGHTY
LIBCOPY    L(BU,8)(V+I),.8($X11)
           SIC,$X12; B,LIBPUT
           CB,$X11,LIBCOPY
           B,PRINTLINE

READCARD   LCI,$X11,0
           SX,$X11,LIBLEFT
           LVI,$X11,LIBINPUT
           SIC,$X14; B,LIBMOVE
           BRZ,LIBNOCARD
           LX,$X11,LIBEIGHTY
           SX,$X11,LIBLEFT
           LVI,$X12,LIBHOLES
LIBCOLUMN  LX,$X13,LIBSEARCH
           L(BU,12)(V+I),.12($X12)
LIBFIND    K(BU,12)(V+I),.20($X13)
           BAE,LIBFOUND
           CB,$X13,LIBFIND
           V+,$X13,LIBENTRY         ' Holes that are no character read as the last entry.
LIBFOUND   V+,$X13,LIBBACK
           L(BU,8),0($X13)
           ST(BU,8)(V+I),.8($X11)
           CB,$X11,LIBCOLUMN
           LI(BU,8),1
LIBNOCARD  B,0($X15)

* LIBCODE is the character before the number, and X13's count says whether a digit has been met.
READNUMBER Z,LIBVALUE
           Z,LIBCODE
           LCI,$X13,0
           LX,$X11,LIBLEFT
           BXCZ,LIBDONE
LIBSCAN    L(BU,8),0($X11)
           KI(BU,8),LIBZERO
           KRI(BU,8),LIBZERO+20
           BZAE,LIBOTHER
           L(BU,48),LIBVALUE
           *I(BU,8),10
           ST(BU,48),LIBVALUE,20
           L(BU,4),.3($X11)         ' The digits have every second code.
           M+(BU,48),LIBVALUE
           LCI,$X13,1
           B,LIBONWARD
LIBOTHER   KCI,$X13,0
           BXH,LIBDONE
           ST(BU,8),LIBCODE
LIBONWARD  V+,$X11,LIBBYTE
           CB,$X11,LIBSCAN
LIBDONE    SX,$X11,LIBLEFT
           L(BU,8),LIBCODE
           KI(BU,8),LIBMINUS
           L(BU,48),LIBVALUE
           BZAE,LIBGIVE
           LN(BU,48),LIBVALUE
LIBGIVE    B,0($X15)

* Prints any line that is under way, and starts another. It returns by X13.
LIBREPORT  L,LIBLENGTH
           BRZ,LIBFRESH
           SIC,$X15; B,PRINTLINE
LIBFRESH   PUTTEXT "FAULT "
           B,0($X13)

REPORTFAULT ST(B,49,1),LIBVALUE
           SIC,$X13; B,LIBREPORT
           L(B,49,1),LIBVALUE
           SIC,$X15; B,PRINTNUMBER
           BEW,$

LIBNAME    MACRO LIBWHICH
           SIC,$X13; B,LIBREPORT
           PUTTEXT LIBWHICH
           B,LIBWHERE
           ENDM

LIBOP      LIBNAME "OP (OPERATION INVALID)"
LIBAD      LIBNAME "AD (ADDRESS INVALID)"
LIBUSA     LIBNAME "USA (UNENDED SEQUENCE OF ADDRESSES)"
LIBEXE     LIBNAME "EXE (EXECUTE EXCEPTION)"
LIBDS      LIBNAME "DS (DATA STORE)"
LIBZD      LIBNAME "ZD (ZERO DIVISOR)"
LIBIR      LIBNAME "IR (IMAGINARY ROOT)"
LIBXPO     LIBNAME "XPO (EXPONENT OVERFLOW)"
LIBWHERE   PUTTEXT " BEFORE "
           LI(BU,8),8
           ST,LIBRADIX
           LI(BU,8),6
           ST,LIBFEWEST
           L(BU,18),LIBPLACE
           SIC,$X14; B,LIBNUMBER
           BB,LIBPLACE+.18,LIBHALF
           PUTTEXT ".00"
           B,LIBLAST
LIBHALF    PUTTEXT ".40"
LIBLAST    SIC,$X15; B,PRINTLINE
           BEW,$

* The interrupt table has a word for each indicator, as far as the last that is unmasked.
LIBPASS    MACRO LIBCOUNT
           REPEAT 2 * LIBCOUNT
           NOP
           ENDR
           ENDM

           CNOP
LIBTABLE   LIBPASS 7
           Z,LIBREADY; NOP          ' UNRJ
           Z,LIBREADY; NOP          ' CBJ
           REPEAT 4
           Z,LIBBUSY; NOP           ' EPGK, UK, EE and EOP
           ENDR
           LIBPASS 2
           SIC,LIBPLACE; BD,LIBOP
           SIC,LIBPLACE; BD,LIBAD
           SIC,LIBPLACE; BD,LIBUSA
           SIC,LIBPLACE; BD,LIBEXE
           SIC,LIBPLACE; BD,LIBDS
           LIBPASS 4
           SIC,LIBPLACE; BD,LIBZD
           SIC,LIBPLACE; BD,LIBIR
           LIBPASS 3
           SIC,LIBPLACE; BD,LIBXPO
LIBMASK    (16)DD(BU,64),FFFFF0C400000000

LIBREAD    CW(CR),LIBHOLES,15
LIBWRITE   CW(CR),LIBLINE,16
LIBEIGHTY  XW,LIBCARD,80
LIBSEARCH  XW,LIBCODES,52
LIBLEFT    XW,0,0                   ' what is left of the card
LIBBYTE    XW,.8
LIBBACK    XW,-.8
LIBENTRY   XW,.20
LIBLENGTH  DD(BU,64),0
LIBVALUE   DD(BU,64),0
LIBCODE    DD(BU,64),0
LIBBUSY    DD(BU,64),0
LIBREADY   DD(BU,64),0
LIBSAVED   DD(BU,64),0
LIBPLACE   DD(BU,64),0
LIBRADIX   DD(BU,32),0
LIBFEWEST  DD(B,32,1),0
LIBDIGITS  DRZ(BU,64),2
LIBHOLES   DRZ(BU,64),15
LIBCARD    DRZ(BU,64),10
LIBLINE    DRZ(BU,64),16            ' Its first byte says to skip no lines.

* Twelve bits of holes, and then the code of that character. The last is a question mark.
LIBCODES   (16)DD(BU,20),00000,20060,10062,08064,04066,02068,0106A,0086C,0046E,00270
           (16)DD(BU,20),00172,40076,9002D,8802F,84031,82033,81035,80837,80439,8023B
           (16)DD(BU,20),8013D,5003F,48041,44043,42045,41047,40849,4044B,4024D,4014F
           (16)DD(BU,20),28051,24053,22055,21057,20859,2045B,2025D,2015F,20620,80021
           (16)DD(BU,20),44222,04223,42224,22225,30026,82227,24228,80629,4122A,0222B
           (16)DD(BU,20),84274,08275
           (16)DD(BU,20),00077
           CNOP
LIBMAIN    NOP

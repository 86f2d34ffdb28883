*         Stand-ins for the routines that share the console with NOS. Here it is the program's own.
          QUAL   COMDDSP
 ROFA     CON    0
 ROF      SUBR               NO ROLLOUT IS EVER WANTED
          UJN    ROFX
 RDSA     CON    0           A PROGRAM MAY PATCH THIS, TO HAVE THE OPERATOR ASSIGN THE DISPLAY
          QUAL   *
 RDS      SUBR               REQUEST THE DISPLAY, WHOSE CHANNEL DEADSTART LEAVES ACTIVE
          DCN    CHDS+40B
          LDN    CHDS        THE CHANNEL THAT WAS GRANTED
          STD    CM+1
          UJN    RDSX
          ECHO   2,NAME=(DDS,HDC,PSS)
 NAME     SUBR
          UJN    NAME_X

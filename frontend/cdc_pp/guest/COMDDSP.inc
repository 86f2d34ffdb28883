*         Stand-ins for the routines that share the console with NOS. Here it is the program's own.
          QUAL   COMDDSP
 ROFA     CON    0
 ROF      SUBR               NO ROLLOUT IS EVER WANTED
          UJN    ROFX
          QUAL   *
 RDS      SUBR               REQUEST THE DISPLAY, WHOSE CHANNEL DEADSTART LEAVES ACTIVE
          DCN    CHDS+40B
          UJN    RDSX
          ECHO   2,NAME=(DDS,HDC,PSS)
 NAME     SUBR
          UJN    NAME_X

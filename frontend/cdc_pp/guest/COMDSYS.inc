*         Stand-in for the display of the system's status: there is none to show.
 SYS      SUBR
          UJN    SYSX

*         Stand-in for adding a number to a dayfile message: there is no dayfile.
 ANS      SUBR
          UJN    ANSX

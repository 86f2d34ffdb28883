*         Stand-in for adding text to a dayfile message: there is no dayfile.
 ACS      SUBR
          UJN    ACSX

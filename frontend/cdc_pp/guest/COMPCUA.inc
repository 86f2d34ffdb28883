*         Stand-in for the check of a user's access: it is always granted.
 CUA      SUBR
          LDN    0
          UJN    CUAX

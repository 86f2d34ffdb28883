*         Stand-in for the check of whether the caller awaits a recall: it never does.
 CRS      SUBR
          LDN    0
          UJN    CRSX

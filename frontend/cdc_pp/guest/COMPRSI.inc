*         Stand-in for a request for central memory: the field length becomes A, in hundreds.
 RSI      SUBR
          STD    FL
          LDN    0
          UJN    RSIX

*         Stand-in that turns an address in the caller's field, in A, into one in central memory.
*         It gives 0 for an address that is outside the field, or is one of its first two words.
 CAA      SUBR
          SHN    12D
          STM    CAA.HIGH    THE HUNDREDS, IN WHICH RA AND FL COUNT
          SHN    -12D
          STM    CAA.LOW
          LDM    CAA.HIGH
          SBD    FL
          PJN    CAA.BAD
          LDM    CAA.LOW
          SHN    -1
          ADM    CAA.HIGH
          ZJN    CAA.BAD
          LDM    CAA.HIGH
          ADD    RA
          SHN    6
          ADM    CAA.LOW
          LJM    CAAX
 CAA.BAD  LDN    0
          LJM    CAAX
 CAA.LOW  CON    0
 CAA.HIGH CON    0

*         A program small enough to count. Each line has its cycles, from the timing table of the
*         reference manual, and how often it runs in the first 138 steps.
* machine: cdc-pp
START     LDN    3           1 X 1
          STD    1           2 X 1
OUTER     LDN    4           1 X 3
          STD    2           2 X 3
INNER     RJM    TWIG        3 X 12
          SOD    2           3 X 12
          NJN    INNER       1 X 12
          SOD    1           3 X 3
          NJN    OUTER       1 X 3
          RJM    LEAF        3 X 1
DONE      UJN    *
TWIGX     LJM    0           2 X 12
TWIG      EQU    *-1
STEM      AOD    3           3 X 12
          RJM    LEAF        3 X 12
          UJN    TWIGX       1 X 12
LEAFX     LJM    0           2 X 13
LEAF      EQU    *-1
TIP       AOD    4           3 X 13
          UJN    LEAFX       1 X 13
          END    START

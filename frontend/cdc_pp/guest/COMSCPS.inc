*         Stand-ins for the codes of monitor's subfunctions.
 SSIS     EQU    1
 REQS     EQU    2

% status: 3
% stderr: fault_exponent_overflow.alg:8: exponent overflow
begin
    file out line 4 (2, 15);
    integer i; real x; array a[1:3], m[1:2, 1:2]; 
    write(line, <"before">);
    i := 0; x := 1@60;
    x := x | x
end.

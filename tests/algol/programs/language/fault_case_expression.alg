% status: 3
% stderr: fault_case_expression.alg:8: a CASE has no alternative
begin
    file out line 4 (2, 15);
    integer i; real x; array a[1:3], m[1:2, 1:2]; 
    write(line, <"before">);
    i := 0; x := 1@60;
    x := case i - 1 of (1, 2)
end.

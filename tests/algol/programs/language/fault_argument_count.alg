% status: 3
% stderr: fault_argument_count.alg:5: a procedure that was passed as a parameter was called with 2
begin
    file out line 4 (2, 15);
    integer i; real x; array a[1:3], m[1:2, 1:2]; procedure one(v); real v; x := v; procedure call(p); procedure p; p(1, 2);
    write(line, <"before">);
    i := 0; x := 1@60;
    call(one)
end.

% status: 3
% stderr: fault_stack.alg:5: stack overflow
begin
    file out line 4 (2, 15);
    integer i; real x; array a[1:3], m[1:2, 1:2]; procedure forever; forever;
    write(line, <"before">);
    i := 0; x := 1@60;
    forever
end.

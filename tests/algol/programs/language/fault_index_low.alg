% status: 3
% stderr: fault_index_low.alg:8: invalid index
begin
    file out line 4 (2, 15);
    integer i; real x; array a[1:3], m[1:2, 1:2]; 
    write(line, <"before">);
    i := 0; x := 1@60;
    a[i] := 1
end.

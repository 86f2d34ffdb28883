% status: 3
% stderr: fault_array_size.alg:8: an array's row cannot have 0 words
begin
    file out line 4 (2, 15);
    integer i; real x; array a[1:3], m[1:2, 1:2]; 
    write(line, <"before">);
    i := 0; x := 1@60;
    begin array b[1:i]; b[1] := 1 end
end.

% status: 2
% stderr: missing_end.alg:8:4: error: the program ends here, but the BEGIN on line 3 has no END
begin
    integer i;
    if i = 0 then
    begin
        i := 1
end.

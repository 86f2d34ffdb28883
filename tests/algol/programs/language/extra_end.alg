% status: 2
% stderr: extra_end.alg:7:5: error: this is after the END on line 6
begin
    integer i;
    i := 1
    end;
    i := 2
end.

% machines: b5500
% status: 2
% stderr: outer_variable.alg:8:26: error: n belongs to the outer procedure outer, and the B5500 has no display
begin
    procedure outer;
    begin
        integer n;
        procedure inner; n := 1;
        inner
    end;
    outer
end.

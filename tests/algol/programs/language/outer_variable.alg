% machines: b5500
% status: 2
% stderr: outer_variable.alg:9:38: error: n belongs to the outer procedure outer, and the B5500 has no display
begin
    procedure apply(p); procedure p; p(1);
    procedure outer;
    begin
        integer n;
        procedure inner(v); real v;  n := v;
        apply(inner)
    end;
    outer
end.

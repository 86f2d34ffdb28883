% status: 3
% stderr: the power is undefined
begin
    real x;
    x := x ** x
end.

% status: 3
% stderr: the power is undefined
begin
    real x;
    x := (x - 8) ** 0.5
end.

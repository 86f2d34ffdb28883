% status: 3
% stderr: exponent overflow
begin
    real x;
    x := exp(x + 159)
end.

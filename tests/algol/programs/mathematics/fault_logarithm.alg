% status: 3
% stderr: logarithm of a number that is not positive
begin
    real x;
    x := ln(x)
end.

% status: 3
% stderr: square root of a negative number
begin
    real x;
    x := sqrt(x - 1)
end.

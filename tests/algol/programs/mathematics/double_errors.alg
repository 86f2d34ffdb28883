% status: 2
% stderr: this operator needs two operands before it
% stderr: an operand of DOUBLE is two expressions
% stderr: a number must follow an argument that is left out
% stderr: DOUBLE must end by assigning its result
begin
    real a, b;
    double(a, b, +, :=, a, b);
    double(a, :=, a, b);
    double(, a, :=, a, b);
    double(a, b)
end.

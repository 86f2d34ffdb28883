% An assignment to a parameter that stands for an expression.
% machines: b7700
% status: 3
% stderr: invalid operand
begin
    file out printer 1(2, 15);
    integer i;
    procedure p(x); integer x; x := 1;
    write(printer, <"BEFORE">);
    p(i + 1)
end.

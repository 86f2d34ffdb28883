% The parameter is a thunk that gives a value, and not a place.
% machines: b5500
% status: 3
% stderr: a store to an expression
% stderr: in set
begin
    file out printer 1(2, 15);
    procedure show(n); value n; integer n; write(printer, <i12>, n);
    integer i;
    procedure set(x); integer x; x := 1;
    show(1);
    set(i + 1)
end.

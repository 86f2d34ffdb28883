% A product or quotient that is too small for a word is zero, and the program goes on.
% machines: b5500
begin
    file out printer 1(2, 15);
    procedure show(n); value n; integer n; write(printer, <i12>, n);
    real tiny, huge;
    tiny := 1@-40;
    huge := 1@40;
    show(7 + real(tiny | tiny = 0));
    show(7 + real(tiny / huge = 0))
end.

% A product, a quotient and a difference that are too small for a word are zero.
% machines: b7700
begin
    file out printer 1(2, 15);
    real tiny, huge;
    tiny := 1@-40;
    huge := 1@60;
    write(printer, <3i2>, 1 + tiny | tiny, 2 + tiny / huge, real(tiny | tiny = 0))
end.

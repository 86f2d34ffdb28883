% The data ends with an empty line. A READ with an end label finds the end there, and one without
% finds a blank card, which is 0. The printer has no type.
begin
    file in card (1, 10); file out printer (1, 15);
    integer n;
again:
    read(card, <i2>, n) [done];
    write(printer, <i2>, n);
    go to again;
done:
    read(card, <i2>, n);
    write(printer, <"blank", i2>, n)
end.
 7


% Input gives the nearest word, and output the nearest digits. Each line shows the mantissa, the
% exponent and the digits, which were worked out with Python's exact fractions.
begin
    file in cards(2, 10);
    file out printer 1(2, 15);
    label done;
    real x, mantissa;
    integer exponent;
    while true do
    begin
        read(cards, /, x) [done];
        mantissa := x;
        exponent := 0;
        while mantissa > 549755813887 do
        begin
            mantissa := mantissa / 8;
            exponent := exponent + 1
        end;
        while mantissa < 68719476736 do
        begin
            mantissa := mantissa | 8;
            exponent := exponent - 1
        end;
        write(printer, <i13, i4, e18.10>, mantissa, exponent, x)
    end;
done:
end.

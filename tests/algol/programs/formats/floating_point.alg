% The E, R and S phrases. The powers of two are exact, and their digits are Python's.
begin
    file out printer 1(2, 15);
    real big, small;
    integer i;
    write(printer, <4e11.3>, 0, 1, -1234.56, 0.00099996);
    write(printer, <e9.3, e9.3, e7.0>, 1, -1, 25);
    big := small := 1;
    for i := 1 step 1 until 150 do
    begin
        big := big | 2;
        small := small / 2
    end;
    write(printer, <2e19.11>, big, small);
    % A whole number holds twelve digits only up to 549755813887; the rest are zeros.
    write(printer, <2e19.11, e22.14>, 0.5 + 1 / 4096, 0.75 + 1 / 4096, 1 / 4096);
    write(printer, <4r10.2>, 3.14159, 12345678, -0.00012, 0);
    write(printer, <2r5.2>, 0.00012, 12345);
    write(printer, <s2, r8.1, f8.1, s-1, r8.2>, 0.125, 0.125, 5)
end.

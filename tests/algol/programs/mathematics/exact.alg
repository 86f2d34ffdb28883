% Results that a word can hold exactly are exact, so each line is all zeros.
begin
    file out printer 1 (2, 15);
    integer i, wrong;
    format errors(6E10.2);
    for i := 0 step 1 until 300 do
        if sqrt(i times i) neq i then wrong := wrong + 1;
    write(printer, errors, wrong, sqrt(0.25) - 0.5, ln(1), exp(0) - 1, exp(-200), arctan(0));
    write(printer, errors, sin(0), cos(0) - 1, 3 ** 24 - 282429536481, (-2) ** 5 + 32,
        2 ** (-3) - 0.125, 0 ** 3);
    write(printer, errors, 7.5 ** 0 - 1, 1.5 ** 3 - 3.375, 10 ** (-5) - 1@-5, 10 ** 30 - 1@30,
        (-1) ** 1@20 - 1, 0.5 ** 1000)
end.

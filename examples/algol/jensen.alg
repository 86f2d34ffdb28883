% Jensen's device. `i` and `term` are called by name, so each use of `term` evaluates the caller's
% expression afresh, with the value that `sum` has just given to the caller's variable.
begin
    file out printer 1(2, 15);
    integer j, k;
    real width;

    real procedure sum(i, first, last, term);
    value first, last; integer i, first, last; real term;
    begin
        real total;
        for i := first step 1 until last do
            total := total + term;
        sum := total
    end;

    write(printer, <"SQUARES TO 100    ", i12>, sum(k, 1, 100, k times k));
    write(printer, <"HARMONIC SERIES   ", f12.6>, sum(k, 1, 100, 1 / k));
    write(printer, <"TIMES TABLE TO 12 ", i12>, sum(j, 1, 12, sum(k, 1, 12, j times k)));
    width := 4 times arctan(1) / 1000;
    write(printer, <"AREA UNDER A SINE ", f12.6>,
        width times sum(k, 1, 1000, sin((k - 0.5) times width)))
end.

% Knuth's test (ALGOL Bulletin 17). The answers are sequence A132343 of the OEIS. From k = 13 on,
% the stack is longer than one stack number can span.
% machines: b7700
begin
    file out printer 1(2, 15);
    integer k;
    real procedure a(k, x1, x2, x3, x4, x5);
    value k; integer k; real x1, x2, x3, x4, x5;
    begin
        real procedure b;
        begin
            k := k - 1;
            b := a := a(k, b, x1, x2, x3, x4)
        end;
        if k leq 0 then a := x4 + x5 else b
    end;
    for k := 0 step 1 until 15 do
        write(printer, <i2, i8>, k, a(k, 1, -1, -1, 1, 0))
end.

% Knuth's test of recursion, call by name and outer variables (ALGOL Bulletin 17, 1964). B uses the
% variables of A, which needs the B7700's display:
%
%     corelift run examples/algol/man-or-boy.alg -m b7700
begin
    file out printer 1(2, 15);
    integer n;

    real procedure A(k, x1, x2, x3, x4, x5);
    value k; integer k; real x1, x2, x3, x4, x5;
    begin
        real procedure B;
        begin
            k := k - 1;
            B := A := A(k, B, x1, x2, x3, x4)
        end;
        if k <= 0 then A := x4 + x5 else B
    end;

    for n := 0 step 1 until 12 do
        write(printer, <"A(", i2, ") =", i6>, n, A(n, 1, -1, -1, 1, 0))
end.

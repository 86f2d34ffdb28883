% Inner procedures use the variables of those around them, in the right activation. The first line
% is Knuth's man-or-boy test, whose values he published; the rest is worked by hand.
begin
    file out line 4 (2, 15);
    integer i;
    real procedure a(k, x1, x2, x3, x4, x5); value k; integer k; real x1, x2, x3, x4, x5;
    begin
        real procedure b; begin k := k - 1; b := a := a(k, b, x1, x2, x3, x4) end;
        if k <= 0 then a := x4 + x5 else b
    end;
    integer procedure total(n); value n; integer n;
    begin
        integer array squares[n:2 | n];
        integer sum, j;
        procedure fill_in; for j := n step 1 until 2 | n do store;
        procedure store;
        begin
            procedure add; sum := sum + squares[j];
            squares[j] := j | j; add
        end;
        fill_in;
        total := sum + (if n > 1 then total(n - 1) else 0)
    end;
    write(line, <8i4>, for i := 0 step 1 until 7 do a(i, 1, -1, -1, 1, 0));
    write(line, <i4>, total(2))
end.

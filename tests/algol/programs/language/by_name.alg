% Call by name. The sums are closed forms: 1 + 4 + ... + 100 = 385, and 6 x 10 = 60.
begin
    file out line 4 (2, 15);
    integer i, j, calls; integer array a[1:3];
    real procedure sum(k, first, last, term);
        value first, last; integer k, first, last; real term;
    begin
        real total;
        for k := first step 1 until last do total := total + term;
        sum := total
    end;
    procedure swap(x, y); integer x, y; begin integer t; t := x; x := y; y := t end;
    procedure pass_on(x, y); integer x, y; swap(x, y);
    integer procedure count; count := calls := calls + 1;
    integer procedure thrice(e); integer e; thrice := e + e + e;
    procedure by_value(v); value v; integer v; begin write(line, <i4>, v); v := 0 end;
    procedure unspecified(target, source) scaled by: (factor); target := source[2] | factor;
    write(line, <i4>, sum(i, 1, 10, i | i), sum(i, 1, 3, sum(j, 1, 4, i | j)));
    i := 1; a[1] := 2; a[2] := 5; a[3] := 9;
    pass_on(i, a[i]);
    comment The second store finds a[i] again, with the new i;
    write(line, <4i4>, i, a[1], a[2], a[3]);
    write(line, <i4>, thrice(count), thrice(4));
    by_value(2.6); by_value(i); write(line, <i4>, i);
    unspecified(j, a) scaled by: (7); write(line, <i4>, j)
end.

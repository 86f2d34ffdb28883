% Free field, in and out. The answers are worked out by hand.
begin
    file in cards(2, 10);
    file out printer 1(2, 5);
    array a[1:8];
    alpha s, t, u;
    Boolean p;
    integer i;
    a[3] := 33;
    read(cards, /, for i := 1 step 1 until 8 do a[i]);
    write(printer, /, for i := 1 step 1 until 8 do a[i]);
    read(cards, /, s, t, u, p);
    write(printer, //, s, t, u, p, "007");
    read(cards, /, for i := 1 step 1 until 8 do a[i]);
    write(printer, /, i, a[1], a[2], a[3]);
    write(printer, //, 1 / 3, 1.5@-7, 0.0001, 123456.75)
end.

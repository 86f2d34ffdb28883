% A function in a list may read and write, even on the same file, or jump out. Worked out by hand.
begin
    file in cards(2, 10);
    file out printer 1(2, 15);
    integer array a[0:3];
    integer i, tries;
    label again;

    integer procedure factorial(n);
    value n; integer n;
    begin
        integer f;
        f := 1;
        if n > 1 then
            write(printer, <i1, " GIVES", i3>, n, f := n | factorial(n - 1));
        factorial := f
    end;

    integer procedure next_card;
    begin
        integer n;
        read(cards, <i1>, n);
        next_card := n
    end;

    integer procedure escape;
        go to again;

    write(printer, <"SUM", 2i3>, factorial(3) + 1, 5);
    read(cards, <2i2>, a[next_card], a[0]);
    write(printer, <"ROW", 4i3>, for i := 0 step 1 until next_card do a[i]);
again:
    tries := tries + 1;
    if tries < 40 then
        write(printer, <"LOST", i1>, escape);
    write(printer, <2i3>, tries, factorial(1))
end.

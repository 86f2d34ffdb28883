% Declared lists and formats, their switches, and all four as parameters. Worked out by hand.
begin
    file in cards(2, 10);
    file out printer 1(2, 15);
    integer i, j, n;
    integer array a[1:2, 1:2], r[0:2];
    list matrix(n, for i := 1, 2 do [for j := 1 step 1 until n do a[i, j]]), sum(n + 1);
    format plain(5i3);
    switch format forms := ("FIRST", 5i2), ("SECOND", 5i2), plain;
    switch list lists := matrix, sum;

    procedure show(f, form, items);
    file f; format form; list items;
        write(f, form, items);

    procedure show_chosen(forms, lists, k);
    value k; switch format forms; switch list lists; integer k;
    begin
        switch format reversed := forms[1], forms[0];
        write(printer, reversed[k], lists[k]);
        show(printer, forms[k], lists[k])
    end;

    read(cards, /, matrix);
    write(printer, plain, matrix);
    write(printer, forms[2], lists[1]);
    show(printer, forms[0], sum);
    show_chosen(forms, lists, 0);
    show_chosen(forms, lists, 1);
    read(cards, /, r[*]);
    write(printer, plain, sum, r[*], [n])
end.

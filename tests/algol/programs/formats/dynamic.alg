% The list gives each * and V: the repeat, the letter, the width and the decimals, in that order.
% Worked out by hand.
begin
    file out printer 1(2, 15);
    array line[0:1];
    integer skip, width, n;
    list place(skip, width, n);
    write(printer, <x*, i*, *f*.*>, 2, 3, 7, 2, 5, 1, 1.5, 2.5);
    write(printer, <*("AB"), *("NO", i1), *i*, "END">, 2, 0, 0, 5);
    write(printer, <v6.2, *v*>, "F", 1.5, 2, "A", 1, "X", "Y");
    write(line[*], <"0123456789">);
    skip := 2;
    width := 3;
    read(line[*], <x*, i*>, place);
    write(printer, <3i4>, place);
    read(line[*], <x*, i*>, skip, width - 1, skip);
    write(printer, <i4>, skip)
end.

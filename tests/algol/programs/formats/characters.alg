% Strings and the A, D, L, O, T, U and X phrases. The answers are worked out by hand.
begin
    file out printer 1(2, 15);
    define heading = "NAME", x2 #, wide = 4 #;
    alpha name;
    name := "ABCDEF";
    write(printer, <a6, ":", a2, ":", a8, ":", a3>, name, name, name, "Z");
    write(printer, <""", "QUOTED", """, x1, ""A", 3"-=", "(;%)">);
    write(printer, <l5, ":", l5, ":", l1, l1, l3, l7>, true, false, true, false, true, false);
    write(printer, <o, d, ":", a13>, name, "A LONG STRING");
    write(printer, <"ABCDEFGH", t3, i3, t11, "K" 2x2 "P">, 1);
    write(printer, <5u, u3, "END">, 42, -0.5, true, name, 1@20, 2 / 3);
    write(printer, <x110, 20"ABC">);
    write(printer, <heading, i wide>, 12)
end.

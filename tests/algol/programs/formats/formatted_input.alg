% Each phrase on input. The answers are worked out by hand.
begin
    file in cards(2, 10);
    file out printer 1(2, 15);
    integer i, j, k, n;
    real a, b, c, d;
    alpha s, t, u;
    Boolean p, q;
    format title("..........");
    read(cards, <4i4>, i, j, k, n);
    write(printer, <4i6>, i, j, k, n);
    read(cards, <2f6.2, e11.2, r8.1>, a, b, c, d);
    write(printer, <4f10.4>, a, b, c, d);
    read(cards, <4e10.3>, a, b, c, d);
    write(printer, <4f10.4>, a, b, c, d);
    read(cards, <s2, r4.0, x1, f3.1, t1, i2>, a, i, j);
    write(printer, <f6.2, 2i3>, a, i, j);
    read(cards, <a2, a8, d, o, 2l6>, s, t, u, p, q);
    write(printer, <a3, x1, a6, x1, o, 2l2>, s, t, u, p, q);
    read(cards, title);
    write(printer, title);
    read(cards[no], <i1>, i);
    read(cards, <x1, i1 / (i1)>, j, k, n);
    write(printer, <4i2>, i, j, k, n)
end.

% The operators, by the Revised Report's section 3.3.4. Each answer is worked by hand.
begin
    file out line 4 (2, 15);
    integer i, j; real x;
    write(line, <6i6>, 2 + 3 | 4, (2 + 3) | 4, 2 | 3 * 2, 2 * 3 * 2, -2 * 2, 10 - 3 - 2);
    i := 7; j := -2;
    write(line, <4i6>, i div j, -i div 2, i mod j, -i mod 2);
    write(line, <3f8.3>, i / j, 2 * j, 9 * 0.5);
    write(line, <5i6>, i * 1, i * 2, (i + 1) * 3, j * 4, j * 5);
    write(line, <6i6>, entier(2.9), entier(-2.1), entier(-3), entier(-1@-20), entier(i / 2), entier(0));
    write(line, <5i6>, sign(-0.1), sign(0), sign(i), abs(j), sign(i + j | 4));
    for x := 2.5, 2.49, -2.5, -2.7 do
    begin
        i := x;
        write(line, <i6>, i)
    end;
    write(line, <3i6>, max(1, 5, 3), min(4, i, 2), integer(7.5));
    write(line, <4f12.4>, 1.5@2, @3, .25, 1.25e-2);
    write(line, <i14>, 549755813887)
end.

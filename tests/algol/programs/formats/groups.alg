% Repeats, groups, slashes, and where a format stops or goes back. Worked out by hand.
begin
    file out printer 1(2, 15);
    integer i;
    format pairs(2("(", 2(i2), ")"), " END"), rows("ROW", i2 / (x2, 3i2), "NEVER");
    write(printer, pairs, 1, 2, 3, 4);
    write(printer, pairs, 1, 2);
    write(printer, pairs, for i := 1 step 1 until 5 do i);
    write(printer, rows, 9, for i := 1 step 1 until 6 do i);
    write(printer, </"A", 2/"B"/>);
    write(printer, <("ONCE"), 0("NOT"), 0i2, i1>, 7);
    write(printer[dbl], <"C">);
    write(printer);
    write(printer, <"D">)
end.

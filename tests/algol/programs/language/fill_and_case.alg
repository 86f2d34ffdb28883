% FILL, CASE and assignments within expressions. Worked by hand.
begin
    file out line 4 (2, 15);
    integer i, j; real x; array a[1:5], m[0:1, 0:1];
    fill a[*] with 1, -2.5, oct17, "AB", 3@2, 99;
    fill m[1, *] with 7;
    write(line, <3f6.1, a3, f7.1>, for i := 1 step 1 until 5 do a[i]);
    write(line, <3i3>, m[0, 0], m[1, 0], m[1, 1]);
    for i := 0 step 1 until 3 do
    begin
        j := 0;
        case i of begin j := 10; ; begin j := 20; j := j + 1 end; j := 30 end;
        write(line, <2i3>, j, case i of (5, 6, i | i, 8))
    end;
    x := i := 2.6;
    if j := i + 1 > 3 then write(line, <f4.1, 2i3>, x, j, (i := 5) + i)
end.

% Extended ALGOL numbers bits from the left. 1234 is octal 2322, and "ABC" octal 212223.
begin
    file out line 4 (2, 15);
    integer i, bit, calls; alpha w; integer array a[0:1]; Boolean flags;
    integer procedure once; once := calls := calls + 1;
    i := 1234; w := "ABC";
    write(line, <4i6>, i.[45:3], i.[36:3], w.[30:6], w.[42:6]);
    write(line, <a3>, w & "Z"[36:42:6], w & w[42:30:6] & w[30:42:6], w & "Q"[42:6]);
    i.[42:6] := 0; a[once].[40:4] := 15;
    write(line, <3i6>, i, a[1], calls);
    i := 5; i.[1:1] := 1; write(line, <2i6>, i, i.[1:1]);
    bit := 36; write(line, <2i6>, w.[bit:6], 0 & 3[bit + 6:46:2]);
    i := 0; i.[bit:bit - 34] := 3; write(line, <i6>, i);
    i := 0; i.[45:3] := bit := i.[42:3] := 5; write(line, <2i6>, i, bit);
    flags.[46:1] := true; write(line, <i6>, real(flags), real(flags.[46:1]))
end.

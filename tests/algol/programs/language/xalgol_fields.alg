% XALGOL numbers bits from the right, and its octal strings say which dialect this is.
begin
    file out line 4 (2, 15);
    integer i;
    i := 3"2322";
    write(line, <4i6>, i, i.[2:3], i.[11:3], 0 & i[9:2:3] & 1[0:1]);
    i.[5:6] := 1; write(line, <i6>, i)
end.

% Cards are sorted to a tape by their number, and that is merged with the multiples of 4.
begin
    file out line 1(2, 15);
    file unsorted(1, 1), sorted(1, 1), merged disk serial [1:20] (1, 1, 30);
    integer i, n;
    array a[0:7];
    procedure high(a); array a[0]; a[0] := 999;
    Boolean procedure before(a, b); array a, b[0]; before := a[0] leq b[0];
    Boolean procedure fours(a); array a[0]; fours := (a[0] := n := n + 4) > 12;
    for i := 9, 2, 13, 5, 1 do write(unsorted, *, i);
    sort(sorted, unsorted, 3, high, before, 1);
    merge(merged, high, before, 1, sorted, fours);
    for i := 0 step 1 until 7 do read(merged, *, a[i]);
    write(line, <8i6>, for i := 0 step 1 until 7 do a[i]);
    close(merged, purge)
end.

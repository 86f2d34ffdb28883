% DUMP, at every second pass of its label. The layout is that of YUSPAR's output on the B5500.
begin
    file out printer 1 (2, 15);
    integer i; real fraction; array a[1:7]; integer array m[0:1, 0:2];
    label here;
    dump printer (i, fraction, a, m, a[i], here) here:2;
    for i := 1 step 1 until 7 do a[i] := i / 4 - 1;
    m[0, 1] := 5; m[1, 2] := -6;
    fraction := 0.875;
    i := 0;
here:
    i := i + 1;
    if i < 3 then go to here
end.

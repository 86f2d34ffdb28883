% Record n holds n and its square. Records of 7 words straddle the buffer's windows, and 900 of them
% take several extents. They are written and read in two scattered orders.
begin
    file out line 1(2, 15);
    file store disk random [20:50] (1, 7, 210);
    array a[0:6];
    integer i, n, wrong;
    label beyond, before;
    for i := 0 step 1 until 899 do
    begin
        n := (i times 7) mod 900;
        a[0] := n;
        a[6] := n times n;
        write(store[n], 7, a[*])
    end;
    for i := 0 step 9 until 899 do
    begin
        n := (i times 11) mod 900;
        read(store[n], 7, a[*]);
        if a[0] neq n or a[6] neq n times n then wrong := wrong + 1
    end;
    read(store[34], 7, a[*]);
    read(store, 7, a[*]);
    write(line, <3i6>, wrong, a[0], a[6]);
    read seek(store[500]);
    read(store, 7, a[*]);
    write(line, <i6>, a[0]);
    read(store[900], 7, a[*]) [beyond];
    write(line, <"NO END">);
beyond:
    read(store[-1], 7, a[*]) [before];
    write(line, <"NO START">);
before:
end.

% Bad data goes to the third label, or else the second; the end of the file to the first. A READ
% that stops leaves the rest of its list alone. Worked out by hand.
begin
    file in cards(2, 10);
    file out printer 1(2, 15);
    label wrong, data, parity, ended, ended_again;
    integer array a[1:4];
    integer i;
    read(cards, <3i2>, a[1], a[2], a[3]) [wrong:wrong:data];
    go to wrong;
data:
    write(printer, /, a[1], a[2], a[3]);
    read(cards, /, a[1]) [:parity];
    go to wrong;
parity:
    read(cards, <2i1>, for i := 1 step 1 until 4 do a[i]) [ended];
    go to wrong;
ended:
    write(printer, /, i, a[*]);
    read(cards, 4, a[*]) [ended_again:wrong];
wrong:
    write(printer, <"WRONG">);
ended_again:
end.

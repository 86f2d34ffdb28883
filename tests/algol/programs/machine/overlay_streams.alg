% Each of a stream procedure's rows must come from the disk, and must not displace another of them.
% Row i is given row i + 10's last word, which is 3 x (i + 10).
% machines: b5500
% options: --set memory=16K
begin
    file out printer 1(2, 15);
    procedure show(n); value n; integer n; write(printer, <i12>, n);
    integer array a[0:29, 0:999];
    integer i, sum;
    stream procedure copy(source, destination, untouched);
    begin
        si := source;
        di := destination;
        ds := wds
    end;
    for i := 0 step 1 until 29 do
        a[i, 999] := 3 | i;
    for i := 0 step 1 until 19 do
        copy(a[i + 10, 999], a[i, *], a[29 - i, *]);
    for i := 0 step 1 until 19 do
        sum := sum + a[i, 0];
    show(sum)
end.

% Arrays of twice the size of memory, with elements named by thunks and rows passed as parameters
% while they come and go. The sums are of i x 1000 + j, and were worked out with Python.
% machines: b7700
% options: --set memory=32K
begin
    file out printer 1(2, 15);
    integer array a, b[0:59, 0:499];
    integer i, j;
    procedure copy(x, y); integer x, y; x := y;
    integer procedure sum(r); integer array r[0];
    begin
        integer k, s;
        for k := 0 step 1 until 499 do s := s + r[k];
        sum := s
    end;
    for i := 0 step 1 until 59 do
        for j := 0 step 1 until 499 do a[i, j] := i | 1000 + j;
    for i := 0 step 1 until 59 do
        for j := 0 step 1 until 499 do copy(b[59 - i, j], a[i, j]);
    for i := 0, 30, 59 do write(printer, <2i10>, sum(a[i, *]), sum(b[i, *]))
end.

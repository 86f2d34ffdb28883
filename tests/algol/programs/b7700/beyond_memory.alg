% An array of two million words, which is twice the largest memory. The sum of i + 2i is 3 x 190.
% machines: b7700
begin
    file out printer 1(2, 15);
    integer array a[0:19, 0:99999];
    integer i, sum;
    for i := 0 step 1 until 19 do
    begin
        a[i, 0] := i;
        a[i, 99999] := 2 | i
    end;
    for i := 0 step 1 until 19 do sum := sum + a[i, 0] + a[i, 50000] + a[i, 99999];
    write(printer, <i4>, sum)
end.

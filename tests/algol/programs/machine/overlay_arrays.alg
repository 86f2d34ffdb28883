% Arrays of twice the memory's size. Rows go to the disk and come back, while parameters hold copies
% of their descriptors and an assignment waits for its value. The block is entered three times, so
% that its places on the disk are given back and used again. The sums are from Python.
% machines: b5500
% options: --set memory=16K
begin
    file out printer 1(2, 15);
    procedure show(n); value n; integer n; write(printer, <i12>, n);
    integer round, i, j;
    for round := 1, 2, 3 do
    begin
        integer array a[0:29, 0:999], small[1:3];
        integer procedure total;
        begin
            integer i, j, sum;
            for i := 0 step 1 until 29 do
                for j := 0 step 111 until 999 do
                    sum := sum + a[i, j];
            total := sum
        end;
        integer procedure last_of(r); integer array r[0];
            last_of := r[999] + total - total + r[999];
        procedure set(x); integer x;
            x := total;
        small[2] := round;
        for i := 0 step 1 until 29 do
            for j := 0 step 111 until 999 do
                a[i, j] := a[i, j] + 1000 | i + j + round;
        show(total);
        show(last_of(a[3, *]));
        a[0, 1] := total;
        set(a[7, 5]);
        show(a[0, 1] + a[7, 5] + small[2])
    end
end.

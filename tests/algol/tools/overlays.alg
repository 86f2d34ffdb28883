% Rows that do not fit in a small memory drive the code out again and again, and it comes back
% elsewhere. `left` and `right` have the same words, so only their segments tell them apart.
begin
    file out printer 1(2, 15);
    integer array big[1:40, 1:1000];
    integer pass, total;

    integer procedure left(n);
    value n; integer n;
    begin
        integer k, sum;
        for k := 1 step 1 until n do
            sum := sum + k;
        left := sum
    end;

    integer procedure right(n);
    value n; integer n;
    begin
        integer k, sum;
        for k := 1 step 1 until n do
            sum := sum + k;
        right := sum
    end;

    procedure sweep;
    begin
        integer row;
        for row := 1 step 1 until 40 do
            big[row, pass] := 100 times row + pass
    end;

    for pass := 1 step 1 until 6 do
    begin
        sweep;
        total := total + left(700);
        sweep;
        total := total + right(300)
    end;
    write(printer, <i8>, total)
end.

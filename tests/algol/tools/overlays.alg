% In a small memory the rows, and the long tail of `sweep`, drive code out again and again. It comes
% back elsewhere. `left` and `right` have the same words, so only their segments tell them apart.
begin
    file out printer 1(2, 15);
    integer array big[1:14, 1:1000];
    integer pass, total;
    define four(statement) = begin statement; statement; statement; statement end #;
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
        for row := 1 step 1 until 14 do
            big[row, pass] := 100 times row + pass;
        four(begin integer k; four(four(four(four(k := k + row div 7 - k div 5 + row mod 3)))) end)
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

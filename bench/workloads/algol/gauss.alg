% Reals and arrays of two dimensions: Gaussian elimination of a system whose solution is x[i] = i.
% The answer is a thousand times the sum of the unknowns.
% expect: 820000
begin
    define rounds = 400 #, n = 40 #;
    file out printer 1(2, 15);
    real array a[1:n, 1:n + 1], x[1:n];
    integer round, i, j, k, answer;
    real factor, sum;

    for round := 1 step 1 until rounds do
    begin
        for i := 1 step 1 until n do
        begin
            sum := 0;
            for j := 1 step 1 until n do
            begin
                a[i, j] := 1 / (i + j - 1) + (if i = j then 2 else 0);
                sum := sum + a[i, j] times j
            end;
            a[i, n + 1] := sum
        end;
        for k := 1 step 1 until n - 1 do
            for i := k + 1 step 1 until n do
            begin
                factor := a[i, k] / a[k, k];
                for j := k step 1 until n + 1 do
                    a[i, j] := a[i, j] - factor times a[k, j]
            end;
        for i := n step -1 until 1 do
        begin
            sum := a[i, n + 1];
            for j := i + 1 step 1 until n do
                sum := sum - a[i, j] times x[j];
            x[i] := sum / a[i, i]
        end;
        sum := 0;
        for i := 1 step 1 until n do
            sum := sum + x[i];
        answer := 1000 times sum
    end;
    write(printer, <i12>, answer)
end.

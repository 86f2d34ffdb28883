% Each pass through the block overlays arrays and gives them back, and the next must find zeros in
% the memory and on the disk that it takes over. It counts the 50 x 3 words that it has set.
% machines: b7700
% options: --set memory=32K
begin
    file out printer 1(2, 15);
    integer pass, i, j, count;
    for pass := 1 step 1 until 3 do
    begin
        array a[1:50, 0:700 + 100 | pass];
        for i := 1 step 1 until 50 do
            for j := 0, 1, 2 do a[i, 7 | (j | 30 + pass)] := pass;
        count := 0;
        for i := 1 step 1 until 50 do
            for j := 0 step 7 until 700 do
                if a[i, j] neq 0 then count := count + 1;
        write(printer, <i4>, count)
    end
end.

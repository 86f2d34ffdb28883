% Two declarations of one disk file write neighbouring records, and each sees the other's. The sum is
% of 1 to 40.
begin
    file out line 1(2, 15);
    file first disk random "A" "B" (1, 8), second disk random "A" "B" (1, 8);
    integer i, n, sum;
    first.areas := 1;
    write(first[0], *, 0);
    lock(first);
    first.areas := 0;
    for i := 1 step 2 until 39 do
    begin
        write(first[i], *, i);
        write(second[i + 1], *, i + 1)
    end;
    close(second);
    for i := 0 step 1 until 40 do
    begin
        read(first[i], *, n);
        sum := sum + n
    end;
    write(line, <i6>, sum);
    close(first, purge)
end.

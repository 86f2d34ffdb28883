% A jump out of a block closes its file, and the next takes its place on the disk: the directory has
% room for only 200.
begin
    file out line 1(2, 15);
    integer i, n, sum;
    label next;
    for i := 1 step 1 until 250 do
    begin
        begin
            file scratch disk [1:1] (1, 1);
            write(scratch[0], *, i);
            read(scratch[0], *, n);
            go to next
        end;
    next:
        sum := sum + n
    end;
    write(line, <i6>, sum)
end.

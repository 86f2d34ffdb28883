% Each activation has a file of its own, and passes it to the next, which writes its depth there.
% Switch files count from 0, and may be parameters.
begin
    file out line 1(2, 15);
    file first(1, 1), second(1, 1);
    switch file both := first, second;
    integer i, j;
    procedure descend(outer, depth); value depth; file outer; integer depth;
    begin
        file mine(1, 1);
        integer n;
        write(outer, *, depth);
        if depth < 3 then
        begin
            descend(mine, depth + 1);
            rewind(mine);
            read(mine, *, n);
            write(line, <2i6>, depth, n)
        end
    end;
    procedure rewind_all(files); switch file files;
    begin
        integer k;
        for k := 0, 1 do rewind(files[k])
    end;
    descend(both[1], 1);
    write(both[0], *, 40);
    rewind_all(both);
    read(first, *, i);
    read(second, *, j);
    write(line, <2i6>, i, j)
end.

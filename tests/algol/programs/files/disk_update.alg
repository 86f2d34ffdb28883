% An UPDATE file's WRITE replaces the record that was read. The even numbers of 1 to 6 are negated.
begin
    file out line 1(2, 15);
    integer i, n;
    begin
        file out new disk serial [1:10] "TEST" "NUMBERS" (1, 1, 30);
        for i := 1 step 1 until 6 do write(new, *, i);
        lock(new, release)
    end;
    begin
        file old disk update "TEST"/"NUMBERS" (1, 1, 30);
        array a[0:5];
        for i := 1 step 1 until 6 do
        begin
            read(old, *, n);
            if n mod 2 = 0 then write(old, *, -n)
        end;
        rewind(old);
        for i := 0 step 1 until 5 do read(old, *, a[i]);
        write(line, <6i6>, for i := 0 step 1 until 5 do a[i]);
        close(old, purge)
    end
end.

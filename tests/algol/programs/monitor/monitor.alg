% MONITOR of variables, elements, a function and a label, within the declaration's block only.
begin
    file out printer 1 (2, 15);
    integer i, counter; real x; Boolean flag; alpha word;
    array grid[1:2, -1:1], row[0:3];
    begin
        label again;
        monitor printer (counter, x, flag, word, grid, row[i], again, twice);
        integer procedure twice(n); value n; integer n; twice := 2 times n;
        x := -2.5; counter := -27;
        flag := true; word := "ABC";
        grid[2, -1] := 1000;
    again:
        i := i + 1;
        row[2] := twice(i);
        if i < 2 then go to again
    end;
    x := 1
end.

% Counts the ways to put n queens on an n by n board so that none attacks another, and prints the
% first way that it finds for the largest board.
begin
    define largest = 10 #;
    file out printer 1(2, 15);
    integer array queen, first[1:largest];
    Boolean array column[1:largest], rising[2:2 times largest], falling[-largest:largest];
    integer n, solutions, k;

    procedure record;
    begin
        integer row;
        solutions := solutions + 1;
        if solutions = 1 then
            for row := 1 step 1 until n do
                first[row] := queen[row]
    end;

    % Tries each square of a row that no earlier queen attacks.
    procedure place(row);
    value row; integer row;
    begin
        integer c;
        for c := 1 step 1 until n do
            if not (column[c] or rising[row + c] or falling[row - c]) then
            begin
                queen[row] := c;
                column[c] := rising[row + c] := falling[row - c] := true;
                if row = n then
                    record
                else
                    place(row + 1);
                column[c] := rising[row + c] := falling[row - c] := false
            end
    end;

    for n := 4 step 1 until largest do
    begin
        solutions := 0;
        place(1);
        write(printer, <i2, " QUEENS:", i6, " SOLUTIONS">, n, solutions)
    end;
    write(printer, <"THE FIRST:", 20i3>, for k := 1 step 1 until largest do first[k])
end.

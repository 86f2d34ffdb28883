% More than a B5500's 32,768 words can hold: a table of 48,000 is filled, smoothed, sorted by rows and
% merged, and then digested by three very long procedures. Each pass drives the rows of the last one
% out to the disk, and its code too. The answer is the digest.
% group: system
% expect: 463642
begin
    define rounds = 4 #, rows = 48 #, columns = 1000 #, modulus = 1000003 #;
    file out printer 1(2, 15);
    integer array table[1:rows, 1:columns];
    integer round, sum;

    procedure fill_table;
    begin
        integer i, j, seed;
        seed := 1;
        for i := 1 step 1 until rows do
            for j := 1 step 1 until columns do
                table[i, j] := seed := (seed times 16807 + 11) mod modulus
    end;

    % Each element becomes the mean of itself and the one above.
    procedure smooth;
    begin
        integer i, j;
        for i := 2 step 1 until rows do
            for j := 1 step 1 until columns do
                table[i, j] := (table[i, j] + table[i - 1, j]) div 2
    end;

    % Shell's method.
    procedure sort_row(row);
    integer array row[1];
    begin
        integer gap, i, j, item;
        label placed;
        for gap := 364, gap div 3 while gap gtr 0 do
            for i := gap + 1 step 1 until columns do
            begin
                item := row[i];
                for j := i step -gap until gap + 1 do
                    if row[j - gap] gtr item then
                        row[j] := row[j - gap]
                    else
                        go to placed;
            placed:
                row[j] := item
            end
    end;

    procedure sort_rows;
    begin
        integer i;
        for i := 1 step 1 until rows do
            sort_row(table[i, *])
    end;

    % Each row of the upper half becomes the smaller half of itself and its mirror image.
    procedure merge_rows;
    begin
        integer array merged[1:columns];
        integer i, j, upper, lower;
        for i := 1 step 1 until rows div 2 do
        begin
            upper := lower := 1;
            for j := 1 step 1 until columns do
                if table[i, upper] leq table[rows + 1 - i, lower] then
                begin
                    merged[j] := table[i, upper];
                    upper := upper + 1
                end
                else
                begin
                    merged[j] := table[rows + 1 - i, lower];
                    lower := lower + 1
                end;
            for j := 1 step 1 until columns do
                table[i, j] := merged[j]
        end
    end;

    % Each of these has a statement for every column, and is some thousands of words of code.
    define
        ten(statement) =
            begin
                statement; statement; statement; statement; statement;
                statement; statement; statement; statement; statement
            end #,
        digest_row(factor) =
            ten(ten(ten(sum := (sum times factor + row[j := j + 1]) mod modulus))) #;

    procedure first_digest(row);
    integer array row[1];
    begin
        integer j;
        digest_row(31)
    end;

    procedure second_digest(row);
    integer array row[1];
    begin
        integer j;
        digest_row(37)
    end;

    procedure third_digest(row);
    integer array row[1];
    begin
        integer j;
        digest_row(41)
    end;

    procedure digest_table;
    begin
        integer i;
        sum := 0;
        for i := 1 step 1 until rows do
            first_digest(table[i, *]);
        for i := 1 step 1 until rows do
            second_digest(table[i, *]);
        for i := 1 step 1 until rows do
            third_digest(table[i, *])
    end;

    for round := 1 step 1 until rounds do
    begin
        fill_table;
        smooth;
        sort_rows;
        merge_rows;
        digest_table
    end;
    write(printer, <i12>, sum)
end.

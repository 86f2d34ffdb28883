% The run-time's formatting: it edits a hundred lines of numbers into an array's row, and reads each
% back. The answer is the sum of what was read: of 37i, 8 x i/8 and 4 x i x i/4 for i up to 100.
% expect: 530250
begin
    define rounds = 150 #;
    file out printer 1(2, 15);
    array line[0:9];
    format layout (i8, x2, f12.3, x2, e16.7);
    integer round, i, whole, answer;
    real fixed, floating;

    for round := 1 step 1 until rounds do
    begin
        answer := 0;
        for i := 1 step 1 until 100 do
        begin
            write(line[*], layout, 37 times i, i / 8, i times i / 4);
            read(line[*], layout, whole, fixed, floating);
            answer := answer + whole + 8 times fixed + 4 times floating
        end
    end;
    write(printer, <i12>, answer)
end.

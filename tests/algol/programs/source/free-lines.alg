% A line may be as long as one likes, and `_` is a letter. 6 x 7 is 42.
begin
    file out printer 1 (1, 15);
    format one_number(i4);
    integer the_answer;
    the_answer := 6;                                                      the_answer := the_answer | 7;
    write(printer, one_number, the_answer)
end.

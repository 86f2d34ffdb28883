% A program's first variables lie together in the PRT, so a stream procedure can fill three at once.
% machines: b5500
begin
    integer a, b, c;
    file out printer 1(2, 15);
    procedure show(n); value n; integer n; write(printer, <i12>, n);
    integer array source[0:2];
    stream procedure three_words(source, first);
    begin
        si := source;
        di := first;
        ds := 3 wds
    end;
    fill source[*] with 4, 5, 6;
    three_words(source, a);
    show(100 | a + 10 | b + c)
end.

% The data is what follows the line with the last END: 5 - 7.
begin
    file in cards (1, 10);
    file out printer 1 (1, 15);
    format numbers(2i4);
    integer a, b;
    read(cards, numbers, a, b);
    write(printer, numbers, a - b)
end. These words are not data.
   5   7

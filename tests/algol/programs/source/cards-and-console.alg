% The console and the card reader take their lines in turn from the one standard input.
begin
    file in cards (1, 10);
    file console 11 (1, 10);
    file out printer 1 (1, 15);
    format numbers(4i3);
    integer a, b, c, d;
    read(cards, numbers, a);
    read(console, numbers, b);
    read(cards, numbers, c);
    read(console, numbers, d);
    write(printer, numbers, a, b, c, d)
end.

% Whole words: array rows to and from files and each other, and the * form. Worked out by hand.
begin
    file in cards(2, 10);
    file out printer 1(2, 15);
    array card[0:9], copy[0:1], words[0:2];
    real x, y, z;
    read(cards);
    read(cards, 10, card[*]);
    write(printer, 10, card[*]);
    write(printer, 1, card[*]);
    write(copy[*], 10, card[*]);
    write(printer, 15, copy);
    write(words[*], *, 1.5, -2, 3, 4);
    read(words[*], *, x, y, z);
    write(printer, /, x, y, z);
    z := 0;
    read(words[*], 2, y, x, z);
    write(printer, /, x, y, z);
    write(printer, *, "SOME TEXT", copy[*]);
    write(card[*], <i4, f6.2>, 42, 0.5);
    write(printer, 10, card[*]);
    read(card[*], /, x, y);
    write(printer, /, y, x)
end.

% A card file with no data reads the standard input: 1 + 20 + 300.
% stderr: the program ended
begin
    file in cards (1, 10);
    file out printer 1 (1, 15);
    format number(i4);
    integer n, sum;
    label again, done;
again:
    read(cards, number, n) [done];
    sum := sum + n;
    go to again;
done:
    write(printer, number, sum)
end.

% The data is in a deck of its own: 4 + 50.
% options: --deck run.txt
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

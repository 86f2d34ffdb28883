% With no input at all, the first READ finds the end of the file.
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

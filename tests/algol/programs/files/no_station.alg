% A job that has data cards was started at the card reader, so STATUS finds no station.
begin
    file out line 1(1, 15);
    array a[0:9];
    write(line, <i2>, status(a[*]))
end.
A CARD

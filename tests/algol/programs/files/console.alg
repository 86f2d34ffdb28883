% The SPO, a terminal whose line is written in two parts, and a station whose record begins with a
% status word and has its own line ends.
begin
    file spo 11(1, 10);
    file terminal remote(1, 10);
    alpha file station 14(2, 8);
    array a[0:9];
    write(spo, <"TO THE OPERATOR~NOT THIS">);
    write(terminal[stop], <"ONE,">);
    write(terminal, <" TWO">);
    write(station(a[0]), <x8, "WORDS", i2, "{!NEXT{!LAST~">, status(a[*]))
end.

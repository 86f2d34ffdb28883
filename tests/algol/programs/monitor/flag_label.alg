% A word that begins with a blank has its flag bit set.
% machines: b5500
begin
    file out printer 1 (2, 15);
    array a[0:0]; real x;
    label flagged;
    monitor flag;
    stream procedure blank(a); begin di := a; ds := 8 lit " " end;
    flag := flagged;
    blank(a);
    x := a[0];
    write(printer, <"NOT REACHED">);
flagged:
    write(printer, <"CAUGHT">)
end.

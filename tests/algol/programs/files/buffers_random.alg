% A random file's buffer holds the record that was last read, and a WRITE with no list writes it.
% machines: b5500
begin
    file out line 1(1, 1);
    file pages disk [1:10] (1, 1);
    array a[0:0];
    stream procedure mark(target); begin di := target; ds := 2 lit "*" end;
    write(pages[0], <"PAGE 0">);
    write(pages[1], <"PAGE 1">);
    read(pages[0]);
    mark(pages(0));
    write(pages[2]);
    read(pages[2], 1, a[*]);
    write(line, 1, a[*])
end.

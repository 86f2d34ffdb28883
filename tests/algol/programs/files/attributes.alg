% Areas make a disk file a new one, and a type makes a tape file a printer. Another declaration may
% divide a disk file's words differently: three records of two are two of three.
begin
    file out line 1(2, 15);
    file f disk serial (1, 2, 30);
    file g disk serial "X" "Y" (1, 3, 30);
    file other(1, 15);
    integer i, j, k;
    f.areas := 20;
    f.areasize := 300;
    f.save := 7;
    f.mfid := "X      ";
    f.fid := g.fid;
    write(line, <4i6>, f.areas, f.areasize, f.save, f.type);
    for i := 1, 3, 5 do write(f, *, i, i + 1);
    lock(f, save);
    read(g[1], *, i, j, k);
    close(g, purge);
    fill other with *, *, *, *, *, 1;
    write(other, <3i6>, i, j, k)
end.

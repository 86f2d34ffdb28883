% No disk has a record so far on.
% status: 3
% stderr: the disk is full
begin
    file f disk random [1:1] (1, 30);
    write(f[100000000], *, 1)
end.

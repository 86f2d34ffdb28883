% A printer cannot be read.
% status: 3
% stderr: file LINE cannot be used in this way
begin
    file line 1(1, 15);
    write(line[no]);
    read(line)
end.

% SPACE needs a label for the end of the file.
% status: 3
% stderr: end of file on file TAPE
begin
    file tape(1, 5);
    write(tape, *, 1);
    space(tape, -2)
end.

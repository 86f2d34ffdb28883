% A tape with no write ring cannot be written.
% options: --file tape=blank.tap,ro
% status: 3
% stderr: the unit for file TAPE is not ready
begin
    file tape(1, 5);
    write(tape, *, 1)
end.

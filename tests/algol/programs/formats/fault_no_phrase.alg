% A list for a format that has no phrase to take it.
% status: 3
% stderr: a format does not fit its list
begin
    file out printer 1(2, 2);
    write(printer, <"TITLE">, 1)
end.

% A field that passes the end of its record. The line so far is written.
% status: 3
% stderr: a format does not fit its list or its record, on file PRINTER
begin
    file out printer 1(2, 2);
    write(printer, <2i10>, 1, 2)
end.

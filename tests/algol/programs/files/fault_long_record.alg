% A record must fit a row. The program runs until the file is opened.
% machines: b5500
% status: 3
% stderr: a record cannot have 3061 words on the B5500
% stderr: an array's row cannot have 3061 words
begin
    file out plotter(1, 3061);
    write(plotter, *, 1)
end.

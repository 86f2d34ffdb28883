% Each misuse of a format, a list or an action label is reported.
% status: 2
% stderr: expected a format
% stderr: expected a list
% stderr: a switch needs one subscript
% stderr: there are only three action labels
begin
    file out printer 1(2, 15);
    label l;
    integer i;
    switch format forms := ("A");
    switch list lists := i;
    write(printer, i);
    write(printer, forms);
    write(printer, forms[0]) [l:l:l:l];
l:
end.

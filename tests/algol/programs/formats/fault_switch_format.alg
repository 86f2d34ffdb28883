% A switch format counts from 0.
% status: 3
% stderr: a switch has no element
begin
    file out printer 1(2, 2);
    switch format forms := ("A"), ("B");
    write(printer, forms[1]);
    write(printer, forms[2])
end.

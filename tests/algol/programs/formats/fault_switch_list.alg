% A switch list counts from 0.
% status: 3
% stderr: a switch has no element
begin
    file out printer 1(2, 2);
    list one(1);
    switch list lists := one;
    write(printer, <i1>, lists[0]);
    write(printer, <i1>, lists[1])
end.

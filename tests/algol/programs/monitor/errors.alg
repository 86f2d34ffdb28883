% status: 2
% stderr: the faults that have labels are INDEX, ZERO, INTOVR, EXPOVR and FLAG
% stderr: a file must stand here
% stderr: a declared variable or label must stand here
% stderr: the label of a DUMP must be one of its own block
begin
    file out printer 1 (2, 15);
    real x;
    monitor underflow;
    monitor x (x);
    monitor printer (unknown);
    dump printer (x) x:1;
    x := 1
end.

% stderr: underscore-assigns.alg:5:7: note: since this `_` is an assignment
begin
    file out printer 1 (1, 15);
    integer a, b;
    a _ 5;
    b_a + 1;
    write(printer, <i2>, b)
end.

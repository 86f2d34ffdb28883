% The stack overflows while the control program is making an array.
% machines: b7700
% options: --set memory=64K
% status: 3
% stderr: stack overflow
begin
    file out printer 1(2, 15);
    procedure p(a, b, c, d, e, f);
    value a, b, c, d, e, f; real a, b, c, d, e, f;
    begin
        array local[0:1];
        p(a, b, c, d, e, f)
    end;
    write(printer, <"BEFORE">);
    p(0, 0, 0, 0, 0, 0)
end.

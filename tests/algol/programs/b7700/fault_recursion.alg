% Recursion without end, through every stack number.
% machines: b7700
% status: 3
% stderr: stack overflow
begin
    file out printer 1(2, 15);
    procedure p; p;
    write(printer, <"BEFORE">);
    p
end.

% Recursion that never ends, through name parameters, with arrays to give back.
% machines: b5500
% options: --set memory=16K
% status: 3
% stderr: stack overflow
% stderr: in deeper
begin
    file out printer 1(2, 15);
    procedure show(n); value n; integer n; write(printer, <i12>, n);
    procedure deeper(n); integer n;
    begin
        array a[0:9];
        a[0] := n;
        deeper(n + 1)
    end;
    show(1);
    deeper(0)
end.

% A row stops at 1,023 words.
% machines: b5500
% status: 3
% stderr: an array's row cannot have 1024 words
begin
    file out printer 1(2, 15);
    procedure show(n); value n; integer n; write(printer, <i12>, n);
    integer n;
    show(1);
    n := 1023;
    begin
        array a[0:1, 0:n];
        a[0, 0] := 1
    end
end.

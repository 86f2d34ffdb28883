% The stack that a recursive program is given without asking. The sums are n(n + 1) / 2. The second
% procedure has an array at each level, which is made of zeros each time.
% machines: b5500
begin
    file out printer 1(2, 15);
    procedure show(n); value n; integer n; write(printer, <i12>, n);
    integer procedure sum(n); value n; integer n;
        sum := if n = 0 then 0 else sum(n - 1) + n;
    integer procedure kept(n); value n; integer n;
    begin
        integer array a[1:60];
        a[60] := a[60] + n;
        kept := if n = 0 then 0 else kept(n - 1) + a[60]
    end;
    show(sum(1200));
    show(kept(600));
    show(kept(600))
end.

% A jump out of an inner procedure goes to the activation that called it, however the stack has been
% used before. At depth n the label adds n, so the sum is 1 + 2 + 3 + 4 + 5, and never includes 100.
% machines: b5500
begin
    file out printer 1(2, 15);
    procedure show(n); value n; integer n; write(printer, <i12>, n);
    integer sum;
    procedure outer(n); value n; integer n;
    begin
        label found;
        integer procedure inner(k); value k; integer k;
            if k = 0 then go to found else inner := 1 + inner(k - 1);
        if n > 1 then
            outer(n - 1);
        show(inner(n));
        sum := sum + 100;
    found:
        sum := sum + n
    end;
    outer(5);
    show(sum)
end.

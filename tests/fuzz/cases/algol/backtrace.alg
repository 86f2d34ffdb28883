% status: 3
% stderr: backtrace.alg:11: divide by zero
% stderr: share := 12 / n
% stderr: at backtrace.alg:13 (3 times)
% stderr: at backtrace.alg:15
begin
    file out printer 1 (1, 15);
    format before("KEPT");
    real procedure share(n); value n; integer n;
        if n = 0 then
            share := 12 / n
        else
            share := share(n - 1);
    write(printer, before);
    share(3)
end.

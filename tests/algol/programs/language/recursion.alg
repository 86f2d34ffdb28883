% Ackermann(2, 3) = 9, Fibonacci(15) = 610 and 12! = 479001600 are tabulated values.
begin
    file out line 4 (2, 15);
    integer procedure ackermann(m, n); value m, n; integer m, n;
        ackermann := if m = 0 then n + 1
                     else if n = 0 then ackermann(m - 1, 1)
                     else ackermann(m - 1, ackermann(m, n - 1));
    integer procedure fibonacci(n); value n; integer n;
        fibonacci := if n < 2 then n else fibonacci(n - 1) + fibonacci(n - 2);
    integer procedure factorial(n); integer n;
        factorial := if n = 0 then 1 else n | factorial(n - 1);
    Boolean procedure even(n); value n; integer n; even := if n = 0 then true else odd(n - 1);
    Boolean procedure odd(n); value n; integer n; odd := if n = 0 then false else even(n - 1);
    integer procedure later(n); value n; integer n; forward;
    integer procedure sooner(n); value n; integer n; sooner := later(n) + 1;
    integer procedure later(n); value n; integer n; later := 2 | n;
    write(line, <i10>, ackermann(2, 3), fibonacci(15), factorial(12), real(even(10)), real(even(7)),
          sooner(20))
end.

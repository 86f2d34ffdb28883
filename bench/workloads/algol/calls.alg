% Calls: recursion, parameters called by name, and a procedure as a parameter. The answer is
% fibonacci(16) = 987, plus the sum of j x k for j and k up to 40, which is 820 squared, plus the sum
% of the cubes up to 100, which is 5,050 squared.
% expect: 26175887
begin
    define rounds = 1500 #;
    file out printer 1(2, 15);
    integer round, j, k, answer;

    integer procedure fibonacci(n);
    value n; integer n;
        fibonacci := if n lss 2 then n else fibonacci(n - 1) + fibonacci(n - 2);

    integer procedure sum(i, last, term);
    value last; integer i, last, term;
    begin
        integer total;
        for i := 1 step 1 until last do
            total := total + term;
        sum := total
    end;

    integer procedure cube(n);
    value n; integer n;
        cube := n times n times n;

    integer procedure sum_of(f, last);
    value last; integer procedure f; integer last;
    begin
        integer i, total;
        for i := 1 step 1 until last do
            total := total + f(i);
        sum_of := total
    end;

    for round := 1 step 1 until rounds do
        answer := fibonacci(16) + sum(j, 40, sum(k, 40, j times k)) + sum_of(cube, 100);
    write(printer, <i12>, answer)
end.

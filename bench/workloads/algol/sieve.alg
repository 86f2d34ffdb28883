% Integers and subscripts: the sieve of Eratosthenes, and then Euclid's algorithm on each pair of
% neighbouring primes less one. The answer is the sum of those greatest common divisors.
% expect: 610
begin
    define rounds = 4000 #, size = 1022 #;
    file out printer 1(2, 15);
    Boolean array prime[2:size];
    integer round, i, k, previous, a, b, rest, answer;

    for round := 1 step 1 until rounds do
    begin
        for i := 2 step 1 until size do
            prime[i] := true;
        answer := 0;
        previous := 2;
        for i := 2 step 1 until size do
            if prime[i] then
            begin
                for k := i + i step i until size do
                    prime[k] := false;
                a := i - 1;
                b := previous - 1;
                while b neq 0 do
                begin
                    rest := a mod b;
                    a := b;
                    b := rest
                end;
                answer := answer + a;
                previous := i
            end
    end;
    write(printer, <i12>, answer)
end.

% The truth tables of the Revised Report's section 3.4.5, and the precedence of 3.4.6.
begin
    file out line 4 (2, 15);
    Boolean a, b; integer i;
    for i := 0 step 1 until 3 do
    begin
        a := i > 1; b := i mod 2 = 1;
        write(line, <5i2>, real(not a).[47:1], real(a and b), real(a or b), real(a imp b).[47:1],
              real(a eqv b).[47:1])
    end;
    write(line, <6i2>, real(1 < 2), real(2 <= 2), real(1 = 2), real(1 >= 2), real(2 > 1), real(1 != 1));
    write(line, <6i2>, real(1 lss 2), real(2 ≤ 2), real(1 eql 2), real(1 ≥ 2), real(2 gtr 1), real(1 ≠ 1));
    i := if true or false and false then 1 else 0;
    write(line, <i2>, i);
    write(line, <i4>, real(Boolean(12) and Boolean(10)), real(Boolean(12) or Boolean(10)));
    write(line, <i2>, if if a then not b else b then 1 else if a then 2 else 3)
end.

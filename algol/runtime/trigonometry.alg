% SIN, COS and ARCTAN, in the manner of mathematics.alg.

define negligible_angle = 1@-7 #;    % Below this, sin x and arctan x round to x.

% Takes whole steps of pi / 32 from an x of any size, and gives their number modulo 64. What is left
% is the sum of leading_part and trailing_part.
%
% x / (2 pi) is multiplied out in base 2^18, but only for the eight digits after the point.
integer procedure reduce_large_angle(x);
value x; real x;
begin
    integer e, factor, x0, x1, x2, numbers, first, i, column, pair, high, middle, low, steps;
    real rest;
    % x is (x2, x1, x0) times the base to the power first - 2.
    e := exponent_of(x) + 12;
    first := e div 6;
    factor := 1;
    for i := 6 times first + 1 step 1 until e do
        factor := 8 times factor;
    column := x.[17:18] times factor;
    x0 := column.[17:18];
    column := column.[38:21] + x.[38:21] times factor;
    x1 := column.[17:18];
    x2 := column.[35:18];

    numbers := turn_digits;
    column := 0;
    for i := 7 step -1 until 0 do
    begin
        column := column.[38:21] + x0 times table_entry(numbers, first + i)
            + x1 times table_entry(numbers, first + i + 1)
            + x2 times table_entry(numbers, first + i + 2);
        if i.[0:1] = 1 then
            pair := column.[17:18]
        else
        begin
            low := middle;
            middle := high;
            high := pair & column[35:17:18]
        end
    end;

    steps := high.[35:6] + high.[29:1];
    high := high - (0 & steps[36:6:7]);
    double(high, 0, with_exponent(1, 12), 0, |, middle, 0, +, with_exponent(low, (-12)), 0, +,
        , radians_per_turn_unit, |, :=, leading_part, rest);
    double(leading_part, rest, leading_part, 0, -, :=, trailing_part, rest);
    reduce_large_angle := steps
end;

% The sine of x + shift times pi / 32, where x is not negative.
real procedure shifted_sine(x, shift);
value x, shift; real x; integer shift;
begin
    integer steps, j, numbers;
    real r, rest, piece, z, s, c;
    if x < 400 then
    begin
        % There are fewer than 8^4 steps, so their products with the first two pieces are exact.
        steps := x times sine_steps_per_unit;
        x := x - steps times sine_step_1;
        piece := steps times sine_step_2;
        r := x - piece;
        rest := x - r - piece - steps times sine_step_rest
    end
    else
    begin
        steps := reduce_large_angle(x);
        r := leading_part;
        rest := trailing_part
    end;
    steps := steps + shift;
    j := 2 times steps.[3:4];
    if steps.[4:1] = 1 then
    begin
        % The second and fourth quadrants mirror the first and third.
        j := 32 - j;
        r := -r;
        rest := -rest
    end;
    numbers := sine_table;
    s := table_entry(numbers, j);
    c := table_entry(numbers, 32 - j);
    z := r times r;
    rest := c times (rest + r times z times sine_polynomial(z))
        + s times z times cosine_polynomial(z) + table_entry(numbers, j + 1);
    s := s + (c times r + rest);
    shifted_sine := if steps.[5:1] = 1 then -s else s
end;

real procedure sin(x);
value x; real x;
    sin := if abs(x) < negligible_angle then x else shifted_sine(abs(x), if x < 0 then 32 else 0);

real procedure cos(x);
value x; real x;
    cos := if abs(x) < negligible_angle then 1 else shifted_sine(abs(x), 16);

% arctan t is arctan(j/8) + arctan((t - j/8) / (1 + t j/8)).
real procedure arctan(x);
value x; real x;
begin
    integer j, numbers;
    real t, z, high, low;
    t := abs(x);
    if t > 1 then
        t := if t > 1@20 then 0 else 1 / t;
    % Until the result is well over 1/8, the roundings of that quotient would be too coarse for it.
    if t > 0.149 then
    begin
        j := 8 times t;
        z := with_exponent(j, (-1));
        t := (t - z) / (1 + t times z);
        numbers := arctan_table;
        high := table_entry(numbers, 2 times j);
        low := table_entry(numbers, 2 times j + 1)
    end;
    if abs(t) > negligible_angle then
    begin
        z := t times t;
        low := low + t times z times arctan_polynomial(z)
    end;
    t := if abs(x) > 1 then right_angle_1 - high + (right_angle_rest - low - t)
        else high + (t + low);
    arctan := if x < 0 then -t else t
end;

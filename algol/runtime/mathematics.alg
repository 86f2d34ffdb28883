% SQRT, EXP, LN and powers. Their numbers are in coefficients.alg.
%
% A word has thirteen octal digits, so a rounding in a number that begins with 1 is worth four units
% of the last place in one that begins with 7. To stay within two units, each function ends by
% adding a small correction to a part that is exact.

define
    mantissa_of(x) = x.[38:39] #,
    exponent_of(x) = (x.[44:6] & x[46:45:1]) #,
    % m times 8 to the power e, which is from -63 to 63.
    with_exponent(m, e) = (m & e[44:5:6] & e[45:46:1]) #,
    least_normal_mantissa = 68719476736 #,
    largest_integer = 549755813887 #,
    table_entry(numbers, i) = constant_row(numbers)[numbers.[9:10] + i] #,

    % Sets m and e so that abs(x) is m times 8 to the power e, and m has all thirteen digits. The
    % machine normalises a product unless both factors are integers, and so the factor is a real 1.
    split_number(x, m, e) =
        begin
            m := mantissa_of(x);
            e := exponent_of(x);
            if m < least_normal_mantissa then
            begin
                x := m times with_exponent(least_normal_mantissa, (-12));
                m := mantissa_of(x);
                e := e - x.[44:6]
            end
        end #;

% For powers, LN and EXP leave their results unrounded: LN's is the sum of the first two of these,
% and EXP's is that sum times the third.
real leading_part, trailing_part, scale_part;

% Newton's method, from a straight line that is within 7%.
real procedure sqrt(x);
value x; real x;
if x leq 0 then
begin
    if x < 0 then
        fault(fault_square_root, 0)
end
else
begin
    integer m, e;
    real root;
    split_number(x, m, e);
    if e.[0:1] = 0 then
    begin
        x := with_exponent(m, (-12));
        e := (e + 12) div 2;
        root := 0.7920 + 0.2800 times x
    end
    else
    begin
        x := with_exponent(m, (-13));
        e := (e + 13) div 2;
        root := 0.2800 + 0.7920 times x
    end;
    % A step overshoots, by up to 0.24% here. The factor, just under a half, centres that error.
    root := 0.4994 times (root + x / root);
    root := 0.5 times (root + x / root);
    sqrt := (root + 0.5 times (x / root - root)) times with_exponent(1, e)
end;

% x is a number of steps of ln 8 / 32, and a remainder r.
real procedure exp(x);
value x; real x;
if x < -107 then
    leading_part := trailing_part := 0
else
begin
    define octal_bias = 60 #;    % It makes the number of steps positive, to round and to split.
    integer steps, biased, e, numbers, j;
    real r;
    if x > 158.04 then
        fault(fault_exponent_overflow, 0);
    biased := x times exp_steps_per_unit + 32 times octal_bias;
    steps := biased - 32 times octal_bias;
    r := x - steps times exp_step_1 - steps times exp_step_rest;
    r := r + r times r times exp_polynomial(r);
    j := 2 times biased.[4:5];
    e := biased.[12:8] - octal_bias - 1;
    numbers := exp_table;
    leading_part := table_entry(numbers, j);
    trailing_part := leading_part times r + table_entry(numbers, j + 1);
    scale_part := if e leq 63 then with_exponent(1, e)
        else with_exponent(least_normal_mantissa, (e - 12));
    exp := (leading_part + trailing_part) times scale_part
end;

% x is 8^e times j/8 times (1 + d), where d is at most 1/16.
real procedure ln(x);
value x; real x;
begin
    integer m, e, j, numbers;
    real d, s, z;
    if x leq 0 then
        fault(fault_logarithm, 0);
    split_number(x, m, e);
    e := e + 12;
    j := m.[38:6] + m.[32:1];
    d := 0 & j[38:5:6];
    if j = 64 then
    begin
        % Just below a power of 8, that power is the nearest point.
        d := (m - largest_integer - 1) times with_exponent(1, (-13));
        e := e + 1;
        j := 8
    end
    else
        d := (m - d) / d;
    s := d / (2 + d);
    z := s times s;
    j := 2 times (j - 8);
    numbers := ln_table;
    leading_part := e times ln_8_1 + table_entry(numbers, j);
    trailing_part := d + (e times ln_8_rest + table_entry(numbers, j + 1)
        - s times (d - z times ln_polynomial(z)));
    ln := leading_part + trailing_part
end;

% x to the power y, worked to double length. x is not 0, and is positive if y has a fraction.
real procedure long_power(x, y);
value x, y; real x, y;
begin
    real high, low, base_high, base_low, fraction, rest, d;
    integer n;
    % The result is the base to the power n, times exp(fraction times ln(abs(x))).
    if abs(y) < 1@9 then
    begin
        base_high := x;
        if y leq -1 then
            double(1, 0, x, 0, /, :=, base_high, base_low);
        n := entier(abs(y));
        fraction := y - sign(y) times n;
        if fraction neq 0 then
            ln(x)
    end
    else
    begin
        % So many products would gather too much error. But the result is out of range unless x is
        % so close to 1 that a short series gives its logarithm.
        base_high := sign(x);
        n := if abs(y) > largest_integer then 0 else entier(abs(y)).[0:1];
        fraction := y;
        leading_part := d := max(-0.001, min(abs(x) - 1, 0.001));
        trailing_part := d times d times (d / 3 - 0.5)
    end;
    high := 1;
    if fraction neq 0 then
    begin
        double(leading_part, 0, trailing_part, 0, +, fraction, 0, |, :=, high, low);
        double(high, low, high, 0, -, :=, rest, low);
        exp(high);
        trailing_part := trailing_part + (leading_part + trailing_part) times rest;
        double(leading_part, 0, trailing_part, 0, +, scale_part, 0, |, :=, high, low)
    end;
    while n > 0 do
    begin
        if n.[0:1] = 1 then
            double(high, low, base_high, base_low, |, :=, high, low);
        n := n.[38:38];
        if n > 0 then
            double(base_high, base_low, base_high, base_low, |, :=, base_high, base_low)
    end;
    long_power := if low.[38:1] = 1 then high + (high & 1[38:38:39]) else high
end;

% The Revised Report, section 3.3.4.3.
real procedure power(x, y);
value x, y; real x, y;
if y = 2 then
    power := x times x
else if x = 0 then
begin
    if y leq 0 then
        fault(fault_power, 0)
end
else if y = 1 then
    power := x
else if y = 0.5 and x > 0 then
    power := sqrt(x)
else
begin
    real product, factor;
    Boolean whole;
    whole := if abs(y) > largest_integer then true else y = entier(y);
    if x < 0 and not whole then
        fault(fault_power, 0);
    % A product of integers is exact, and is an integer, for as long as it fits.
    product := 1;
    factor := 0;
    if whole and y > 0 and y < 40 and abs(x) leq largest_integer then
        if x = entier(x) then
            while factor < y and abs(product) leq largest_integer do
            begin
                product := product times entier(x);
                factor := factor + 1
            end;
    power := if factor = y and abs(product) leq largest_integer then product else long_power(x, y)
end;

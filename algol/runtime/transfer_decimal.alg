% Conversion between numbers and decimal digits. Scaling by a power of ten is done in double
% precision, so that the only error that shows is the last rounding.

define
    largest_whole = 549755813887 #,
    largest_exact_power = 16 #,     % of ten, that one word holds exactly
    most_digits = 12 #;             % that a whole number can have

% What round_places and round_digits give: a whole number, which stands for itself and then
% `decimal_zeros` zeros; and from round_digits, the power of ten of its first digit.
integer decimal_digits, decimal_zeros, decimal_exponent;

real procedure power_of_ten(n);
value n; integer n;
begin
    integer powers;
    powers := table(1, 10, 100, 1000, 10000, 100000, 1000000, 10000000, 100000000, 1000000000,
                    10000000000, 100000000000, 1@12, 1@13, 1@14, 1@15, 1@16);
    power_of_ten := constant_row(powers)[powers.[9:10] + n]
end;

% Multiplies double_high and double_low by ten to the power n.
procedure scale_double(n);
value n; integer n;
begin
    define multiply = 2 #, divide = 3 #;
    integer part;
    while n neq 0 do
    begin
        part := min(abs(n), largest_exact_power);
        double_operation(if n > 0 then multiply else divide, double_high, double_low,
                         power_of_ten(part), 0);
        n := if n > 0 then n - part else n + part
    end
end;

% How many digits a whole number has. Zero has none.
integer procedure digit_count(n);
value n; integer n;
begin
    integer count;
    while n geq 10000 do
    begin
        n := n div 10000;
        count := count + 4
    end;
    digit_count := count + (if n geq 100 then (if n geq 1000 then 4 else 3)
                            else if n geq 10 then 2 else if n geq 1 then 1 else 0)
end;

% The power of ten of the first digit of x, which is positive; or one less, if x is barely past it.
integer procedure estimated_exponent(x);
value x; real x;
begin
    integer n;
    while x < 1 do
    begin
        x := x | 10000000000;
        n := n - 10
    end;
    while x geq 100000000000 do
    begin
        x := x / 10000000000;
        n := n + 10
    end;
    estimated_exponent := n + digit_count((x | 0.99999999) div 1) - 1
end;

% Rounds x, which is not negative, at a number of places after the point. `exponent` is its
% estimated_exponent. Digits that a whole number cannot hold are zeros, as Burroughs' were.
procedure round_places(x, places, exponent);
value x, places, exponent; real x; integer places, exponent;
begin
    define add = 0 #;
    decimal_zeros := max(exponent + 1 + places - most_digits, 0) - 1;
    do
    begin
        decimal_zeros := decimal_zeros + 1;
        double_high := x;
        double_low := 0;
        scale_double(places - decimal_zeros);
        double_operation(add, double_high, double_low, 0.5, 0)
    end
    until double_high leq largest_whole;
    decimal_digits := double_high div 1
end;

% Rounds x, which is not negative, to a number of significant digits.
procedure round_digits(x, digits);
value x, digits; real x; integer digits;
    if x = 0 then
        decimal_digits := decimal_zeros := decimal_exponent := 0
    else
    begin
        decimal_exponent := estimated_exponent(x) - 1;
        do
        begin
            decimal_exponent := decimal_exponent + 1;
            round_places(x, digits - 1 - decimal_exponent, decimal_exponent)
        end
        until digit_count(decimal_digits) + decimal_zeros leq digits
    end;

% The word that is nearest to (high followed by the `low_digits` digits of low) x 10 ^ exponent.
real procedure number_of_digits(high, low, low_digits, exponent);
value high, low, low_digits, exponent; integer high, low, low_digits, exponent;
begin
    define add = 0 #, subtract = 1 #, multiply = 2 #, eight_to_the_twelfth = 68719476736 #;
    real truncated, lift;
    if high = 0 or (low_digits = 0 and exponent = 0) then
        number_of_digits := high
    else
    begin
        double_high := high;
        double_low := 0;
        scale_double(low_digits);
        double_operation(add, double_high, double_low, low, 0);
        % A very small number is kept larger until the end, lest what is rounded in underflow.
        lift := if exponent < -30 then eight_to_the_twelfth | eight_to_the_twelfth else 1;
        if lift neq 1 then
            double_operation(multiply, double_high, double_low, lift, 0);
        scale_double(exponent);
        % The machine's single addition rounds in what the high word leaves out.
        truncated := double_high;
        double_operation(subtract, truncated, double_low, truncated, 0);
        number_of_digits := if lift = 1 then truncated + double_high
                            else (truncated + double_high) / lift
    end
end;

% Partial words and concatenations whose bit numbers are not constants. Bit 0 is the lowest.

% Each of these shifts by from 0 to 47 places, with one fixed shift for each bit of that number.
real procedure shifted_right(x, places);
value x, places; real x; integer places;
begin
    if places.[5:1] = 1 then x := x.[47:16];
    if places.[4:1] = 1 then x := x.[47:32];
    if places.[3:1] = 1 then x := x.[47:40];
    if places.[2:1] = 1 then x := x.[47:44];
    if places.[1:1] = 1 then x := x.[47:46];
    if places.[0:1] = 1 then x := x.[47:47];
    shifted_right := x
end;

% Bit 47 of the result is 0, since on the B5500 it is the flag.
real procedure shifted_left(x, places);
value x, places; real x; integer places;
begin
    if places.[5:1] = 1 then x := 0 & x[46:14:15];
    if places.[4:1] = 1 then x := 0 & x[46:30:31];
    if places.[3:1] = 1 then x := 0 & x[46:38:39];
    if places.[2:1] = 1 then x := 0 & x[46:42:43];
    if places.[1:1] = 1 then x := 0 & x[46:44:45];
    if places.[0:1] = 1 then x := 0 & x[46:45:46];
    shifted_left := x.[46:47]
end;

% A word with its lowest bits set, up to 47 of them.
define low_bits(count) = Boolean(shifted_right(3"3777777777777777", 47 - count)) #;

real procedure dynamic_field(x, bit, width);
value x, bit, width; real x; integer bit, width;
begin
    if bit > 47 or width < 0 or width > bit + 1 then
        fault(fault_partial_word, 0);
    dynamic_field := if width = 48 then x
        else real(Boolean(shifted_right(x, bit + 1 - width)) and low_bits(width))
end;

real procedure dynamic_concatenate(x, y, to_bit, from_bit, width);
value x, y, to_bit, from_bit, width; real x, y; integer to_bit, from_bit, width;
begin
    integer places, top_bit;
    if to_bit > 47 or width > to_bit + 1 then
        fault(fault_partial_word, 0);
    y := dynamic_field(y, from_bit, width);
    places := to_bit + 1 - width;
    top_bit := if to_bit = 47 and width > 0 then shifted_right(y, width - 1) else x.[47:1];
    x := real(Boolean(x) and not Boolean(shifted_left(real(low_bits(min(width, 47))), places))
        or Boolean(shifted_left(y, places)));
    dynamic_concatenate := x & top_bit[47:0:1]
end;

% What ALGOL's own statements and functions call on, where the code would be too long in line.

% Puts the low bits of y into a field of x.
real procedure insert_field(x, y, bit, width);
value x, y, bit, width; real x, y; integer bit, width;
    insert_field := dynamic_concatenate(x, y, bit, width - 1, width);

% FILL: copies constants to a[first] and on, as far as the row goes.
procedure fill_row(a, first, address, count);
value first, address, count; array a[0]; integer first, address, count;
begin
    if count > row_size(a) - first then
        count := row_size(a) - first;
    if count > 0 then
        move_words(constant_row(address), address.[9:10], a, first, count)
end;

% Sets copy[i] to original[i + shift], wherever both exist.
procedure copy_common_words(original, copy, shift);
value shift; array original, copy[0]; integer shift;
begin
    integer first, limit;
    first := if shift < 0 then -shift else 0;
    limit := row_size(original) - shift;
    if limit > row_size(copy) then
        limit := row_size(copy);
    if limit > first then
        move_words(original, first + shift, copy, first, limit - first)
end;

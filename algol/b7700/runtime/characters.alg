% Six-bit characters in the B7700's rows. A string operator stops only at a protected word, so each
% procedure checks its own bounds.

define
    % The highest bit of character i in its word.
    character_bit(i) = 47 - 6 times (i).[2:3] #,
    words_in_row(a) = (code(a, 0, "STAG")).extent_bits #,

    % A pointer is an indexed descriptor with a character size, 3 for BCL, and a character's number.
    % Its word index has only 16 bits.
    bcl_pointer(a, i) = code(a, (i).[19:17], "INDX", (i).[2:3] & 3[6:2:3], "INSR 42, 7") #,
    is_outside_text(a, i, count) =
        (i lss 0 or i + count gtr 8 times words_in_row(a) or i + count gtr 524288) #,
    is_outside_words(a, i, count) = (i lss 0 or i + count gtr words_in_row(a)) #;

integer procedure character(a, i);
value i; array a[0]; integer i;
begin
    if i lss 0 then
        fault(fault_index, 0);
    character := code(a[i.[38:36]], character_bit(i), 6, "DISO")
end;

procedure set_character(a, i, c);
value i, c; array a[0]; integer i, c;
begin
    if i lss 0 then
        fault(fault_index, 0);
    a[i.[38:36]] := code(a[i.[38:36]], character_bit(i), 6, c, "DINS")
end;

procedure move_characters(source, i, destination, j, count);
value i, j, count; array source, destination[0]; integer i, j, count;
    if count gtr 0 then
    begin
        if is_outside_text(source, i, count) or is_outside_text(destination, j, count) then
            fault(fault_index, 0);
        code(bcl_pointer(destination, j), bcl_pointer(source, i), count, "TUND")
    end;

% An operand that stands for the source is its eight characters, over and over. The factor is octal
% 1010101, which makes four of them.
procedure fill_characters(a, i, count, c);
value i, count, c; array a[0]; integer i, count, c;
    if count gtr 0 then
    begin
        if is_outside_text(a, i, count) then
            fault(fault_index, 0);
        code(bcl_pointer(a, i), c.[5:6] times 266305, "DUPL", "INSR 47, 24", count, "TUND")
    end;

procedure move_words(source, i, destination, j, count);
value i, j, count; array source, destination[0]; integer i, j, count;
    if count gtr 0 then
    begin
        if is_outside_words(source, i, count) or is_outside_words(destination, j, count) then
            fault(fault_index, 0);
        code(destination, j, "INDX", source, i, "INDX", count, "TWSD")
    end;

% Editing for output: the phrases that take an element, and free field.

define
    no_point = (-1) #;      % in place of a number of decimals

% ---- Numbers. These write the rounded number in decimal_digits and decimal_zeros. ----

% How many columns it needs, with a zero before the point if it has no other digit there.
integer procedure decimal_columns(negative, decimals);
value negative, decimals; Boolean negative; integer decimals;
    decimal_columns := max(digit_count(decimal_digits) + decimal_zeros, decimals + 1, 1)
                       + real(decimals neq no_point) + real(negative);

% Writes it at the right of the `width` columns from `column`, and gives true, if it fits. A lone
% zero before the point gives way in a field that is too narrow for it.
Boolean procedure write_decimal(negative, decimals, column, width);
value negative, decimals, column, width; Boolean negative; integer decimals, column, width;
begin
    integer needed, digits, zeros, point, first, target;
    digits := decimal_digits;
    zeros := decimal_zeros;
    needed := decimal_columns(negative, decimals);
    if needed > width then
        if decimals > 0 and digit_count(digits) + zeros leq decimals then
            needed := needed - 1;
    if needed leq width then
    begin
        target := io_row;
        column := column + width;
        point := column - 1 - decimals;
        first := column - needed;
        if negative then
        begin
            set_character(row(target), first, "-");
            first := first + 1
        end;
        while (column := column - 1) geq first do
            if column = point then
                set_character(row(target), column, ".")
            else if (zeros := zeros - 1) geq 0 then
                set_character(row(target), column, 0)
            else
            begin
                set_character(row(target), column, digits mod 10);
                digits := digits div 10
            end;
        write_decimal := true
    end
end;

% The same, followed by decimal_exponent.
Boolean procedure write_with_exponent(negative, decimals, column, width);
value negative, decimals, column, width; Boolean negative; integer decimals, column, width;
    if write_decimal(negative, decimals, column, width - exponent_columns) then
    begin
        column := column + width - exponent_columns;
        set_character(io_record, column, "@");
        set_character(io_record, column + 1, if decimal_exponent < 0 then "-" else "+");
        set_character(io_record, column + 2, abs(decimal_exponent) div 10);
        set_character(io_record, column + 3, abs(decimal_exponent) mod 10);
        write_with_exponent := true
    end;

% The phrases I, F, E and R. The last is F where that fits and shows a digit, and otherwise E.
procedure write_number(x, letter);
value x, letter; real x; integer letter;
begin
    integer width, decimals, column, scale;
    real size;
    Boolean written;
    width := io_width;
    decimals := if letter = "I" then no_point else io_decimals;
    column := take_columns(width);
    size := abs(x);
    if letter = "R" and size neq 0 then
        scale := io_scale;
    if size = 0 or (letter = "I" and size leq largest_whole) then
    begin
        decimal_digits := size;
        decimal_zeros := 0
    end
    else if letter neq "E" then
        round_places(size, max(decimals, 0) + scale, estimated_exponent(size));
    if letter neq "E" and not (letter = "R" and decimal_digits = 0 and size neq 0
                               and width geq decimals + 2 + exponent_columns + real(x < 0)) then
        written := write_decimal(x < 0 and decimal_digits neq 0, decimals, column, width);
    if not written and (letter = "E" or letter = "R") then
    begin
        round_digits(size, decimals + 1);
        decimal_exponent := decimal_exponent + scale;
        if abs(decimal_exponent) < 100 then
            written := write_with_exponent(x < 0, decimals, column, width)
    end;
    if not written then
        fill_characters(io_record, column, width, "*")
end;

% Writes a number in as few columns as show it: a whole number in full, and any other to at most
% `digits` significant digits.
procedure write_shortest(x, digits);
value x, digits; real x; integer digits;
begin
    integer decimals, width;
    Boolean plain;
    if abs(x) leq largest_whole then
        plain := x = x div 1;
    if plain then
    begin
        decimal_digits := abs(x);
        decimal_zeros := decimals := 0
    end
    else
    begin
        round_digits(abs(x), digits);
        while decimal_digits mod 10 = 0 do
            decimal_digits := decimal_digits div 10;
        decimals := digit_count(decimal_digits) - 1;
        plain := decimal_exponent geq -4 and decimal_exponent < digits;
        if plain then
            decimals := decimals - decimal_exponent;
        decimal_zeros := max(-decimals, 0)
    end;
    if decimals leq 0 then
        decimals := no_point;
    width := decimal_columns(x < 0, decimals) + (if plain then 0 else exponent_columns);
    if plain then
        write_decimal(x < 0, decimals, take_columns(width), width)
    else
        write_with_exponent(x < 0, decimals, take_columns(width), width)
end;

% ---- Characters ----

% Writes the last `count` characters of a value at the right of a field.
procedure write_characters(x, count, width);
value x, count, width; real x; integer count, width;
begin
    integer column;
    column := take_columns(width);
    io_word := x;
    move_characters(transfer_state, io_word_column + 8 - count, io_record, column + width - count,
                    count)
end;

% The same for the first characters of a string.
procedure write_text(text, count, width);
value text, count, width; real text; integer count, width;
begin
    integer column;
    column := take_columns(width);
    move_characters(text_row(text), text_column(text), io_record, column + width - count, count)
end;

% A string among whole words takes as many as it needs and the record has.
procedure write_text_words(text);
value text; real text;
begin
    integer count;
    count := max(min((text_length(text) + 7) div 8 | 8, io_limit - io_column), 0);
    write_text(text, count, count)
end;

% ---- Elements ----

% Writes a value as its type suggests, in no more columns than it needs.
procedure write_as_shown(x, digits);
value x, digits; real x; integer digits;
begin
    define usual_digits = 11 #;
    integer count;
    if io_shown_as = shown_as_number then
        write_shortest(x, if digits = 0 then usual_digits else min(digits, most_digits))
    else if io_shown_as = shown_as_text then
        write_text(x, text_length(x), text_length(x))
    else if io_shown_as = shown_as_truth then
    begin
        count := if Boolean(x) then 4 else 5;
        write_characters(if Boolean(x) then "TRUE" else "FALSE", count, count)
    end
    else
    begin
        io_word := x;
        count := 8;
        while count > 1 and character(transfer_state, io_word_column + 8 - count) = 0 do
            count := count - 1;
        write_characters(x, count, count)
    end
end;

procedure write_field(x);
value x; real x;
begin
    integer letter, width, count;
    letter := io_letter;
    width := io_width;
    if letter = "U" then
    begin
        write_as_shown(x, width);
        io_column := io_column + 1
    end
    else if io_shown_as = shown_as_text then
    begin
        if letter = "O" then
            width := 8
        else if letter neq "A" then
            format_fault;
        write_text(x, min(text_length(x), width), width)
    end
    else if letter = "A" then
        write_characters(x, min(width, alpha_characters), width)
    else if letter = "I" or letter = "F" or letter = "E" or letter = "R" then
        write_number(x, letter)
    else if letter = "O" then
        write_characters(x, 8, 8)
    else if letter = "L" then
    begin
        % A narrow field has the first letters of the word.
        x := if Boolean(x) then "TRUE " else "FALSE";
        for count := 5, count - 1 while count geq width do
            if count > width then
                x := x div 64;
        write_characters(x, min(width, 5), width)
    end
    else
        format_fault
end;

% Each value is followed by a comma and a blank, or by two blanks, if the record has room.
procedure write_free_field(x);
value x; real x;
begin
    write_as_shown(x, 0);
    if io_form = form_free and io_column < io_limit then
        set_character(io_record, io_column, ",");
    io_column := io_column + 2
end;

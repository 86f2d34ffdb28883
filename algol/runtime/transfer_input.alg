% Editing for input: numbers, and the phrases that take an element.

define
    % BCL's digits are its first ten codes. Some keypunches have & where others have +.
    is_digit_code(c) = ((c) < 10) #,
    is_sign_code(c) = ((c) = "-" or (c) = "+" or (c) = "&") #;

% The character at io_column, or no_character if that has reached `last`.
integer procedure character_before(last);
value last; integer last;
    character_before := if io_column < last then character(io_record, io_column) else no_character;

% Passes over that character, and gives the next.
integer procedure character_after(last);
value last; integer last;
begin
    io_column := io_column + 1;
    character_after := character_before(last)
end;

% The first character from io_column on that is not a blank.
integer procedure nonblank_before(last);
value last; integer last;
begin
    integer c;
    c := character_before(last);
    while c = blank do
        c := character_after(last);
    nonblank_before := c
end;

% Reads the exponent that begins at io_column: a mark, a sign or both, and then digits.
integer procedure read_exponent(last);
value last; integer last;
begin
    define beyond_any_word = 9999 #;
    integer c, exponent;
    Boolean negative;
    c := character_before(last);
    if not is_sign_code(c) then
    begin
        io_column := io_column + 1;
        c := nonblank_before(last)
    end;
    negative := c = "-";
    if is_sign_code(c) then
    begin
        io_column := io_column + 1;
        c := nonblank_before(last)
    end;
    if not is_digit_code(c) then
        io_outcome := outcome_bad_data;
    while is_digit_code(c) do
    begin
        exponent := min(exponent | 10 + c, beyond_any_word);
        c := character_after(last)
    end;
    read_exponent := if negative then -exponent else exponent
end;

% Reads as much as is a number into value_read, and multiplies it by ten to the power `exponent`.
% `letter` is that of the phrase, or 0 in free field. In a phrase's field a blank among the digits
% is a zero, and a point that is left out is implied.
procedure read_number(last, letter, exponent);
value last, letter, exponent; integer last, letter, exponent;
begin
    define full_part = 10000000000 #, part_digits = 11 #, largest_exponent = 68 #,
           smallest_exponent = -60 #;
    integer c, high, low, low_digits, size;
    Boolean negative, point, digit_seen, exponent_seen;
    c := nonblank_before(last);
    negative := c = "-";
    if is_sign_code(c) then
    begin
        io_column := io_column + 1;
        c := nonblank_before(last)
    end;
    while is_digit_code(c) or (c = blank and letter neq 0)
          or (c = "." and not point and letter neq "I") do
    begin
        if c = "." then
            point := true
        else
        begin
            digit_seen := true;
            if c = blank then
                c := 0;
            if high < full_part then
                high := high | 10 + c
            else if low_digits < part_digits then
            begin
                low := low | 10 + c;
                low_digits := low_digits + 1
            end
            else
                exponent := exponent + 1;
            if point then
                exponent := exponent - 1
        end;
        c := character_after(last)
    end;
    if letter = 0 then
    begin
        % In free field an E may also begin a remark.
        exponent_seen := c = "@";
        if c = "E" then
        begin
            c := character_after(last);
            exponent_seen := is_digit_code(c) or is_sign_code(c);
            io_column := io_column - 1
        end;
        if not (digit_seen or exponent_seen) then
            io_outcome := outcome_bad_data
    end
    else if letter neq "I" then
    begin
        exponent_seen := c = "@" or c = "E" or is_sign_code(c);
        if digit_seen and not point then
            exponent := exponent - io_decimals
    end;
    if exponent_seen then
    begin
        exponent := exponent + read_exponent(last);
        if not digit_seen then
            high := 1
    end;
    size := digit_count(high) + low_digits + exponent - 1;
    if high neq 0 and size > largest_exponent then
        io_outcome := outcome_bad_data
    else
        value_read := if size < smallest_exponent then 0
                      else number_of_digits(high, low, low_digits, exponent);
    if negative then
        value_read := -value_read
end;

% The `count` characters that end at io_column, as a value.
procedure read_characters(count);
value count; integer count;
begin
    io_word := 0;
    move_characters(io_record, io_column - count, transfer_state, io_word_column + 8 - count,
                    count);
    value_read := io_word
end;

% Period data shows that Burroughs' E phrase went by columns: after the point and the decimals came
% any mark at all, a sign or a blank, and two digits or blanks. This takes a field of that shape.
Boolean procedure read_in_columns(last);
value last; integer last;
begin
    integer point, mark, sign_code, tens, units, exponent;
    point := last - exponent_columns - io_decimals - 1;
    if point geq io_column then
    begin
        mark := character(io_record, last - 4);
        sign_code := character(io_record, last - 3);
        tens := character(io_record, last - 2);
        units := character(io_record, last - 1);
        if character(io_record, point) = "."
           and not (is_digit_code(mark) or is_sign_code(mark))
           and (is_sign_code(sign_code) or sign_code = blank)
           and (is_digit_code(tens) or tens = blank)
           and (is_digit_code(units) or units = blank) then
        begin
            % A blank's last four bits are those of a zero.
            exponent := tens.[3:4] | 10 + units.[3:4];
            read_number(last - exponent_columns, "E",
                        if sign_code = "-" then -exponent else exponent);
            if io_column = last - exponent_columns then
                io_column := last;
            read_in_columns := true
        end
    end
end;

% The U phrase takes a number, or the first six characters of a word. Blanks or a comma part them,
% and the end of the record ends the list.
procedure read_unedited;
begin
    integer c, first, last;
    c := nonblank_before(io_limit);
    if c = "," then
    begin
        io_column := io_column + 1;
        c := nonblank_before(io_limit)
    end;
    if c = no_character then
        io_outcome := outcome_complete
    else if is_digit_code(c) or is_sign_code(c) or c = "." then
        read_number(io_limit, 0, 0)
    else
    begin
        first := io_column;
        while c neq blank and c neq "," and c neq no_character do
            c := character_after(io_limit);
        last := io_column;
        io_column := min(last, first + alpha_characters);
        read_characters(io_column - first);
        io_column := last
    end
end;

procedure read_field;
begin
    integer letter, first, last, c;
    letter := io_letter;
    first := take_columns(if letter = "O" then 8 else io_width);
    last := io_column;
    if letter = "A" then
        read_characters(min(io_width, alpha_characters))
    else if letter = "I" or letter = "F" or letter = "E" or letter = "R" then
    begin
        io_column := first;
        if not (if letter = "E" then read_in_columns(last) else false) then
            read_number(last, letter, if letter = "R" then -io_scale else 0);
        if nonblank_before(last) neq no_character then
            io_outcome := outcome_bad_data
    end
    else if letter = "O" then
        read_characters(8)
    else if letter = "L" then
    begin
        io_column := first;
        c := nonblank_before(last);
        value_read := real(c = "T");
        if c neq "T" and c neq "F" and c neq no_character then
            io_outcome := outcome_bad_data
    end
    else
        format_fault;
    io_column := last
end;

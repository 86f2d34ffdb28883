% Free-field input. It shares the defines of transfer_input.alg, which is read before it.

define
    field_expected = 0 #,   % so a comma now makes an empty field
    field_ended = 1 #,      % and its comma has not been met
    field_in_string = 2 #;

% Reads up to six characters of a string. The rest are for the elements that follow.
procedure read_string_part;
begin
    integer count, c;
    do
    begin
        count := count + 1;
        c := character_after(io_limit)
    end
    until c = """ or c = no_character or count = alpha_characters;
    if c = no_character then
        io_outcome := outcome_bad_data
    else
        read_characters(count);
    io_field_state := if c = """ then field_ended else field_in_string;
    if c = """ then
        io_column := io_column + 1
end;

procedure read_octal;
begin
    integer c;
    real bits;
    c := character_after(io_limit);
    while c < 8 do
    begin
        bits := 0 & bits[46:43:44] & c[2:2:3];
        c := character_after(io_limit)
    end;
    if is_digit_code(c) then
        io_outcome := outcome_bad_data;
    value_read := bits
end;

% Passes over the words up to the next comma. It gives true if they are a logical value.
Boolean procedure read_remark;
begin
    integer c, count;
    c := character_before(io_limit);
    while c neq "," and c neq blank and c neq no_character do
    begin
        count := count + 1;
        c := character_after(io_limit)
    end;
    if count = 4 or count = 5 then
    begin
        read_characters(count);
        read_remark := io_field_state = field_expected
                       and (value_read = "TRUE" or value_read = "FALSE");
        value_read := real(value_read = "TRUE")
    end;
    while c neq "," and c neq no_character do
        c := character_after(io_limit)
end;

% False if the field is empty, or the transfer has stopped.
Boolean procedure read_free_field;
begin
    define left_arrow = 31 #;   % It ends a message from a terminal.
    integer c;
    Boolean found, empty;
    if io_field_state = field_in_string then
    begin
        read_string_part;
        found := true
    end;
    while not (found or empty) and io_outcome = outcome_none do
    begin
        c := nonblank_before(io_limit);
        if c = no_character then
            next_record
        else if c = "," then
        begin
            io_column := io_column + 1;
            empty := io_field_state = field_expected;
            io_field_state := field_expected
        end
        else if c = "/" or c = left_arrow then
            io_column := io_limit
        else if c = "*" then
            io_outcome := outcome_complete
        else if c = """ then
        begin
            io_column := io_column + 1;
            read_string_part;
            found := true
        end
        else
        begin
            found := true;
            if is_digit_code(c) or is_sign_code(c) or c = "." or c = "@" then
                read_number(io_limit, 0, 0)
            else if c = "%" then
                read_octal
            else if (c geq "A" and c leq "I") or (c geq "J" and c leq "R")
                    or (c geq "S" and c leq "Z") then
                found := read_remark
            else
                io_outcome := outcome_bad_data;
            if found then
                io_field_state := field_ended
        end
    end;
    read_free_field := found and io_outcome = outcome_none
end;

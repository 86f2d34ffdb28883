% The format interpreter. language/lower/formats.c draws a phrase's word.

define
    phrase_letter = [5:6] #,
    phrase_width = [17:12] #,
    phrase_decimals = [25:8] #,
    phrase_repeat = [37:12] #,
    phrase_text = [37:20] #,
    phrase_dynamic = [41:4] #,
    phrase_negative = [42:1] #,

    % The bits of phrase_dynamic. The list gives the parts in this order.
    wanted_repeat = 8 #,
    wanted_letter = 4 #,
    wanted_width = 2 #,

    constant_at(address) = constant_row(address)[(address).[9:10]] #;

% A switch format is a table of its count and its formats.
integer procedure chosen_format(formats, choice);
value formats, choice; integer formats, choice;
begin
    if choice < 0 or choice geq constant_at(formats) then
        fault(fault_switch_index, 0);
    chosen_format := constant_at(formats + 1 + choice)
end;

% Does a phrase whose parts are all known, unless it is one that edits elements of the list.
procedure start_phrase;
begin
    integer letter, repeat;
    letter := io_letter;
    repeat := max(io_repeat, 0);
    io_repeat := 0;
    if letter = "X" then
        io_column := io_column + repeat | max(io_width, 0)
    else if letter = "/" then
    begin
        while (repeat := repeat - 1) geq 0 and io_outcome = outcome_none do
            next_record
    end
    else if letter = "(" then
    begin
        io_group_count(io_decimals) := repeat;
        if repeat = 0 then
            io_next_phrase := io_next_phrase + io_width
    end
    else if letter = "T" then
    begin
        io_furthest := max(io_furthest, io_column);
        io_column := max(io_width - 1, 0)
    end
    else if letter = "S" then
        io_scale := io_width
    else if letter = "D" then
    begin
        if io_reading then
            io_column := io_column + repeat | 8
        else
            fill_characters(io_record, take_columns(repeat | 8), repeat | 8, "0")
    end
    else if repeat > 0 then
    begin
        if io_width < 0 or io_decimals < 0 then
            format_fault;
        io_repeat := repeat
    end
end;

procedure give_phrase_part(x);
value x; real x;
begin
    integer part, whole;
    part := if io_wanted geq wanted_repeat then wanted_repeat
            else if io_wanted geq wanted_letter then wanted_letter
            else if io_wanted geq wanted_width then wanted_width
            else io_wanted;
    if part = wanted_letter then
    begin
        io_letter := x.[5:6];
        if io_letter = "(" then
            format_fault
    end
    else
    begin
        whole := x;
        if part = wanted_repeat then
            io_repeat := whole
        else if part = wanted_width then
            io_width := whole
        else
            io_decimals := whole
    end;
    io_elements := 1;
    io_wanted := io_wanted - part;
    if io_wanted = 0 then
        start_phrase
end;

% A READ replaces a format's string with the characters that it finds there. A string is cut off at
% the end of the record: programs rule a line of any width with a long run of them.
procedure transfer_string(address, length);
value address, length; integer address, length;
begin
    integer column;
    column := io_column;
    io_column := column + length;
    length := min(length, io_limit - column);
    if length > 0 then
    begin
        if io_reading then
            move_characters(io_record, column, constant_row(address), address.[9:10] | 8, length)
        else
            move_characters(constant_row(address), address.[9:10] | 8, io_record, column, length)
    end
end;

% Goes on to the first phrase that needs an element of the list. If the list has ended, it also
% stops where the format would go back for more.
procedure run_format(list_has_ended);
value list_has_ended; Boolean list_has_ended;
begin
    real phrase;
    integer address, letter;
    label stopped;
    while io_repeat = 0 and io_wanted = 0 and io_outcome = outcome_none do
    begin
        address := io_next_phrase;
        io_next_phrase := address + 1;
        phrase := constant_at(address);
        letter := phrase.phrase_letter;
        if letter = """ then
            transfer_string(phrase.phrase_text, phrase.phrase_width)
        else if letter = ")" then
        begin
            if (io_group_count(phrase.phrase_decimals) :=
                io_group_count(phrase.phrase_decimals) - 1) > 0 then
                io_next_phrase := address - phrase.phrase_width
        end
        else if letter = "]" then
        begin
            if list_has_ended then
                go to stopped;
            % A format that takes nothing from its list would go round for ever.
            if io_elements = 0 then
                format_fault;
            io_elements := 0;
            io_next_phrase := address - phrase.phrase_width;
            next_record
        end
        else
        begin
            io_letter := letter;
            io_repeat := phrase.phrase_repeat;
            io_width := if Boolean(phrase.phrase_negative) then -phrase.phrase_width
                        else phrase.phrase_width;
            io_decimals := phrase.phrase_decimals;
            io_wanted := phrase.phrase_dynamic;
            if io_wanted = 0 then
                start_phrase
        end
    end;
stopped:
end;

% The Modified Report's outstring, inreal and their kin. They are free-field transfers that go on
% in the record where the last one stopped.

integer channel_output_column, channel_input_column;

procedure begin_channel_output(unit);
value unit; integer unit;
begin
    set_up_transfer(unit, record_next, 0, form_free_spaced, 0);
    if channel_output_column = 0 then
        open_record
    else
    begin
        io_row := record_row(unit);
        io_limit := record_words(unit) | 8;
        io_column := channel_output_column
    end
end;

% The file writes an unfinished line when it is closed.
procedure end_channel_output;
begin
    channel_output_column := io_column;
    hold_record(io_file, if io_column = 0 then 0 else io_limit div 8);
    if io_outcome neq outcome_none then
        action_for(io_outcome, 0, io_file)
end;

procedure channel_characters(unit, text, first, count);
value unit, text, first, count; real text; integer unit, first, count;
begin
    integer part, column;
    begin_channel_output(unit);
    while count > 0 do
    begin
        part := min(count, max(io_limit - io_column, 1));
        column := take_columns(part);
        move_characters(text_row(text), text_column(text) + first, io_record, column, part);
        first := first + part;
        count := count - part
    end;
    end_channel_output
end;

procedure channel_text(unit, text);
value unit, text; integer unit; real text;
    channel_characters(unit, text, 0, text_length(text));

procedure channel_character(unit, text, place);
value unit, text, place; integer unit, place; real text;
begin
    if place < 1 or place > text_length(text) then
        fault(fault_index, 0);
    channel_characters(unit, text, place - 1, 1)
end;

procedure channel_number(unit, x);
value unit, x; integer unit; real x;
begin
    begin_channel_output(unit);
    write_as_shown(x, 0);
    io_column := io_column + 1;
    end_channel_output
end;

procedure channel_end_line(unit);
value unit; integer unit;
begin
    begin_channel_output(unit);
    send_record(record_next);
    io_column := 0;
    end_channel_output
end;

% Numbers are separated by blanks, commas, semicolons or the ends of lines.
real procedure channel_read_number(unit);
value unit; integer unit;
begin
    integer c;
    set_up_transfer(unit, record_next, 0, form_free, 1);
    if channel_input_column = 0 then
        open_record
    else
    begin
        io_row := record_row(unit);
        io_limit := record_words(unit) | 8;
        io_column := channel_input_column
    end;
    c := blank;
    while io_outcome = outcome_none and (c = blank or c = "," or c = ";" or c = no_character) do
    begin
        c := nonblank_before(io_limit);
        if c = no_character then
            next_record
        else if c = "," or c = ";" then
            io_column := io_column + 1
        else
            read_number(io_limit, 0, 0)
    end;
    if io_outcome neq outcome_none then
        action_for(io_outcome, 0, unit);
    channel_input_column := io_column;
    channel_read_number := value_read
end;

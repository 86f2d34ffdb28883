% READ and WRITE: a transfer's beginning and end, its records, and the elements of its list.
%
% The list drives a transfer. The compiled code calls begin_read or begin_write, then put_value or
% get_value for each element, and then end_transfer. The files whose names begin as this one's does
% are read after it, and share its defines.

% The transfer in progress is one row, so that it can be set aside in one move, and takes one cell
% of the B5500's PRT.
define
    io_file = transfer_state[0] #,          % a file; or minus the number of an array row
    io_control = transfer_state[1] #,
    io_address = transfer_state[2] #,
    io_form = transfer_state[3] #,          % a format's address, or one of the forms below
    io_reading = Boolean(transfer_state[4]) #,
    io_direction = transfer_state[4] #,     % 1 to read and 0 to write
    io_row = transfer_state[5] #,           % the number of the row that holds the record
    io_column = transfer_state[6] #,        % the next character of it, from 0
    io_limit = transfer_state[7] #,         % its length in characters
    io_word = transfer_state[8] #,          % where characters become a value, and the reverse
    io_word_column = 64 #,                  % the first character of io_word in the state
    io_next_phrase = transfer_state[9] #,   % an address among the constants
    % From here on, all are zero when a transfer begins.
    io_first_cleared = 10 #,
    io_outcome = transfer_state[10] #,
    io_letter = transfer_state[11] #,       % the current phrase
    io_repeat = transfer_state[12] #,       % how many more elements it takes
    io_width = transfer_state[13] #,
    io_decimals = transfer_state[14] #,
    io_wanted = transfer_state[15] #,       % its parts that the list has still to give
    io_scale = transfer_state[16] #,        % from the last S phrase
    io_elements = transfer_state[17] #,     % since the format last went back for more
    io_furthest = transfer_state[18] #,     % the furthest column from which a T phrase has moved
    io_shown_as = transfer_state[19] #,
    io_field_state = transfer_state[20] #,  % of free-field input
    io_cleared_words = 11 #,
    io_group_count(depth) = transfer_state[21 + (depth)] #,
    io_state_words = 33 #,
    io_record = row(io_row) #,

    form_free = (-1) #,
    form_free_spaced = (-2) #,
    form_binary = (-3) #,

    % The first three that stop a transfer are also the bits that stand for its action labels.
    outcome_none = 0 #,
    outcome_end = 1 #,
    outcome_parity = 2 #,
    outcome_bad_data = 4 #,
    outcome_complete = 8 #,                 % the rest of the list is not transferred

    shown_as_number = 0 #,
    shown_as_truth = 1 #,
    shown_as_alpha = 2 #,
    shown_as_text = 3 #,

    alpha_characters = 6 #,                 % that a value takes from an A phrase or a string
    exponent_columns = 4 #,                 % as in @+05
    no_character = 64 #,                    % what is read at the end of a field

    % The parts of a string: see README.md.
    text_row(text) = constant_row((text).[38:26]) #,
    text_column(text) = (text).[22:10] | 8 #,
    text_length(text) = (text).[12:13] #;

real array transfer_state[0:32];
real value_read;    % It is set when get_value gives true.

% ---- Faults and action labels ----

procedure transfer_fault(cause, unit);
value cause, unit; integer cause, unit;
    if unit geq 0 then
        fault(cause, file_text(unit))
    else if cause = fault_format then
        fault(fault_row_format, 0)
    else
        fault(fault_row_data, 0);

% The action label to go to, of those that there are. Bad data falls back on the parity label.
integer procedure action_for(outcome, labels, unit);
value outcome, labels, unit; integer outcome, labels, unit;
begin
    if outcome = outcome_bad_data and labels < outcome_bad_data and labels geq outcome_parity then
        outcome := outcome_parity;
    if Boolean(labels div outcome) then
        action_for := outcome
    else
        transfer_fault(if outcome = outcome_end then fault_end_of_file
                       else if outcome = outcome_parity then fault_parity
                       else fault_bad_data, unit)
end;

% The line so far is written, since it shows where the format went wrong.
procedure format_fault;
begin
    if not io_reading and io_column > 0 then
        send_record(record_next);
    transfer_fault(fault_format, io_file)
end;

% ---- Records. The files' io_done, io_end and io_parity are the outcomes of the same numbers. ----

procedure open_record;
begin
    io_column := io_furthest := 0;
    if io_file < 0 then
    begin
        io_row := -io_file;
        io_limit := row_size(io_record) | 8;
        if not io_reading then
            fill_characters(io_record, 0, io_limit, blank)
    end
    else
    begin
        if io_reading then
        begin
            io_outcome := read_record(io_file, io_control, io_address);
            io_row := record_row(io_file)
        end
        else
            io_row := begin_record(io_file);
        io_limit := record_words(io_file) | 8
    end
end;

procedure send_record(control);
value control; integer control;
    if io_file geq 0 then
        io_outcome := write_record(io_file,
            (if io_form = form_binary then io_column + 7 else io_limit) div 8, control, io_address);

% An address is that of a transfer's first record. NO, PAGE and STOP are for its last.
procedure next_record;
begin
    integer added;
    added := io_control - io_control.[2:3];
    if not io_reading then
        send_record(if io_control = record_at or io_control = record_double then io_control
                    else record_next)
    else if io_file < 0 then
        io_outcome := outcome_end
    else if io_control = record_stay + added then
        io_outcome := read_record(io_file, record_next + added, 0);
    if io_control = record_at + added then
        io_control := record_next + added;
    if io_outcome = outcome_none then
        open_record
end;

% Takes the next `width` columns of the record, and gives the first. In free field they may be in
% the next record.
integer procedure take_columns(width);
value width; integer width;
begin
    if io_column + width > io_limit then
    begin
        if io_form geq 0 or width > io_limit then
            format_fault;
        next_record;
        io_column := 0
    end;
    if io_column < io_furthest then
        if not io_reading then
            fill_characters(io_record, io_column, width, blank);
    take_columns := io_column;
    io_column := io_column + width
end;

% ---- The beginning and the end ----

procedure set_up_transfer(unit, control, address, form, direction);
value unit, control, address, form, direction; integer unit, control, address, form, direction;
begin
    io_file := unit;
    io_control := control;
    io_address := address;
    io_form := io_next_phrase := form;
    io_direction := direction;
    transfer_state[io_first_cleared] := 0;
    move_words(transfer_state, io_first_cleared, transfer_state, io_first_cleared + 1,
               io_cleared_words - 1)
end;

procedure begin_write(unit, control, address, form);
value unit, control, address, form; integer unit, control, address, form;
begin
    set_up_transfer(unit, control, address, form, 0);
    open_record
end;

% False if there is no record, so that the list is not to be touched.
Boolean procedure begin_read(unit, control, address, form);
value unit, control, address, form; integer unit, control, address, form;
begin
    set_up_transfer(unit, control, address, form, 1);
    open_record;
    begin_read := io_outcome = outcome_none
end;

procedure limit_transfer(words);
value words; integer words;
    io_limit := min(io_limit, words | 8);

Boolean procedure transfer_has_stopped;
    transfer_has_stopped := io_outcome neq outcome_none;

integer procedure end_transfer(labels);
value labels; integer labels;
begin
    if io_form geq 0 then
        run_format(true);
    if io_outcome = outcome_complete then
        io_outcome := outcome_none;
    if not io_reading and io_outcome = outcome_none then
        send_record(io_control);
    if io_outcome neq outcome_none then
        end_transfer := action_for(io_outcome, labels, io_file)
end;

% ---- Elements ----

% Whether the next element gives its value: all do in a WRITE, and in a READ those for a * or a V.
Boolean procedure value_is_wanted;
    if not io_reading then
        value_is_wanted := true
    else if io_form geq 0 then
    begin
        run_format(false);
        value_is_wanted := io_wanted neq 0
    end;

% In a READ, an element that is not a variable passes over its field.
procedure put_value(x);
value x; real x;
begin
    if io_form geq 0 then
        run_format(false);
    if io_outcome = outcome_none then
    begin
        if io_wanted neq 0 then
            give_phrase_part(x)
        else if io_reading then
            get_value
        else if io_form geq 0 then
        begin
            write_field(x);
            io_repeat := io_repeat - 1;
            io_elements := 1
        end
        else if io_form neq form_binary then
            write_free_field(x)
        else if io_shown_as = shown_as_text then
            write_text_words(x)
        else if io_column geq io_limit then
            io_outcome := outcome_complete
        else
        begin
            io_record[io_column div 8] := x;
            io_column := io_column + 8
        end
    end
end;

% Free field and the U phrase show a value according to its type.
procedure put_shown_as(x, shown_as);
value x, shown_as; real x; integer shown_as;
begin
    io_shown_as := shown_as;
    put_value(x);
    io_shown_as := shown_as_number
end;

procedure put_text(text);
value text; real text;
    put_shown_as(text, shown_as_text);

% False if the element is to keep its value.
Boolean procedure get_value;
begin
    if io_form geq 0 then
        run_format(false);
    if io_outcome = outcome_none then
    begin
        if io_form geq 0 then
        begin
            if io_letter = "U" then read_unedited else read_field;
            io_repeat := io_repeat - 1;
            io_elements := 1;
            get_value := io_outcome = outcome_none
        end
        else if io_form neq form_binary then
            get_value := read_free_field
        else if io_column geq io_limit then
            io_outcome := outcome_complete
        else
        begin
            value_read := io_record[io_column div 8];
            io_column := io_column + 8;
            get_value := true
        end
    end
end;

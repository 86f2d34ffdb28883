% The records of a file that has a tape unit.
%
% The buffer holds a block of f_count records, of which f_position is the next. The tape stands
% after that block, unless it is still to be written. f_window counts the blocks that lie behind it.

define
    f_unit = (f_given_tape - 1) #,
    tape_mode = (if is_declared_alpha then tape_alpha else 0) #;

% Stops the job if the unit has failed, and gives any other status.
integer procedure tape_status(f, status);
value status; array f[0]; integer status;
begin
    if status = io_not_ready then
        fault(fault_unit, f_text);
    tape_status := status
end;

% A label is passed over, with any more that lie before its mark. A file that is opened to be read
% backward is the one whose mark the tape has just passed.
procedure open_tape(f, writing, backward);
value writing, backward; array f[0]; Boolean writing, backward;
begin
    integer status, label_text, i;
    Boolean labelled;
    if f_record_words = 0 or f_block_words > longest_row then
        fault(fault_file_use, f_text);
    if not tape_is_ready(f_unit) then
        fault(fault_unit, f_text);
    f_buffer := new_array(max(f_block_words, card_words), array_lasting);
    f_medium := on_tape_unit;
    if backward then
        tape_status(f, move_tape(f_unit, tape_backspace))
    else
        f_window := 0;
    if not writing and not backward then
    begin
        status := tape_status(f, read_tape(f_unit, row(f_buffer), card_words, tape_mode));
        label_text := characters(" LABEL  ");
        labelled := status = io_done;
        for i := 0 step 1 until 7 do
            if character(row(f_buffer), i) neq
                character(constant_row(label_text), 8 | label_text.[9:10] + i)
            then
                labelled := false;
        if labelled then
            do until tape_status(f, move_tape(f_unit, tape_space)) neq io_done
        else
            move_tape(f_unit, tape_backspace)
    end
end;

procedure write_block(f, words);
value words; array f[0]; integer words;
begin
    f_buffer_changed := f_count := f_position := 0;
    f_window := f_window + 1;
    if write_tape(f_unit, row(f_buffer), words, tape_mode) neq io_done then
    begin
        f_changed := 0;
        fault(fault_unit, f_text)
    end
end;

% Ends what has been written with a mark, and leaves the tape before that.
procedure finish_tape(f);
array f[0];
    if f_changed neq 0 then
    begin
        if f_buffer_changed neq 0 then
            write_block(f, f_count | f_record_words);
        f_changed := 0;
        tape_status(f, move_tape(f_unit, tape_write_mark));
        move_tape(f_unit, tape_backspace)
    end;

integer procedure read_tape_record(f, backward);
value backward; array f[0]; Boolean backward;
begin
    integer status;
    finish_tape(f);
    if f_position = (if backward then 0 else f_count) then
    begin
        if backward then
        begin
            if f_count > 0 then
            begin
                move_tape(f_unit, tape_backspace);
                f_window := f_window - 1
            end;
            if f_window = 0 then
                status := io_end
            else
            begin
                move_tape(f_unit, tape_backspace);
                f_window := f_window - 1
            end
        end;
        f_count := f_position := 0;
        if status = io_done then
        begin
            fill_characters(row(f_buffer), 0, 8 | f_block_words, blank);
            status := tape_status(f, read_tape(f_unit, row(f_buffer), f_block_words, tape_mode));
            if status = io_end then
                move_tape(f_unit, tape_backspace)
            else
            begin
                f_window := f_window + 1;
                f_count := max(1, io_count div f_record_words);
                if backward then
                    f_position := f_count
            end
        end
    end;
    if status neq io_end then
    begin
        if backward then
            f_position := f_position - 1;
        move_words(row(f_buffer), f_position | f_record_words, row(f_record), 0, f_record_words);
        if not backward then
            f_position := f_position + 1
    end;
    read_tape_record := status
end;

% A block of one record is as long as what was written.
procedure write_tape_record(f, words);
value words; array f[0]; integer words;
begin
    if f_buffer_changed = 0 and f_count > 0 then
        if f_position = f_count then
            f_position := 0
        else
        begin
            % The block that was being read is written again, as far as it had been read.
            move_tape(f_unit, tape_backspace);
            f_window := f_window - 1
        end;
    move_words(row(f_record), 0, row(f_buffer), f_position | f_record_words, f_record_words);
    f_count := f_position := f_position + 1;
    f_changed := f_buffer_changed := 1;
    if (f_count + 1) | f_record_words > f_block_words then
        write_block(f, if f_count = 1 and words > 0 then words else f_count | f_record_words)
end;

% To close in place leaves the tape after the file's mark, where the next file begins.
procedure close_tape(f, in_place);
value in_place; array f[0]; Boolean in_place;
begin
    finish_tape(f);
    f_count := f_position := 0;
    if in_place then
        while tape_status(f, move_tape(f_unit, tape_space)) = io_done do
            f_window := f_window + 1
    else
    begin
        move_tape(f_unit, tape_rewind);
        f_window := 0
    end
end;

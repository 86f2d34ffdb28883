% Files, as READ and WRITE see them: a record at a time.
%
% A file is opened by its first use. Each has a row of its own that holds one record, from word 0.
%
% read_record(file, control, address)
%     Reads a record, and gives io_done, io_end or io_parity. The record is then in
%     row(record_row(file)). A short one is filled out with blanks.
% begin_record(file)
%     Gives the number of the row in which to build a record to be written. It is all blanks.
% write_record(file, words, control, address)
%     Writes the first `words` of that row, and gives io_done, io_end or io_parity. With no words,
%     it needs no begin_record: a printer only moves its paper, and another file gets an empty
%     record, or what a stream procedure has left in its buffer.
% record_row(file), record_words(file)
%     That row and the length of the file's records, after read_record or begin_record.
% hold_record(file, words)
%     If the file is closed before the next write_record, so many words of its row are written
%     first.
% file_text(file)
%     The detail by which a fault names the file.
%
% `control` is one of record_next, record_stay, record_double, record_page, record_at and
% record_stop, to which a read may add record_back and record_has_end_label. They are described in
% lower/files.h. `address` counts only with record_at. A control that means nothing to the file's
% medium is record_next.

integer procedure read_record(number, control, address);
value number, control, address; integer number, control, address;
begin
    integer status;
    status := read_from(row(number), control.[2:3], control.[3:1] = 1, address);
    read_record := if status = io_end and control = record_next then read_spare_card(row(number))
                   else status
end;

% An empty line at the end of the data after the source may be a blank card, or only how the file
% was saved. It is a card to a READ that would otherwise be a fault.
integer procedure read_spare_card(f);
array f[0];
    if f_medium = on_job_disk and f_entry = label_spare_card then
    begin
        label_spare_card := 0;
        write_label;
        fill_characters(row(f_record), 0, 8 | f_record_words, blank)
    end
    else
        read_spare_card := io_end;

integer procedure read_from(f, control, backward, address);
value control, backward, address; array f[0]; integer control, address; Boolean backward;
begin
    integer status;
    if f_medium = on_nothing then
        open_file(f, false, backward);
    if backward or control = record_at or f_last_use = used_to_look_back then
        undo_look(f);
    if control = record_at and f_medium = on_job_disk then
        f_position := if backward then address + 1 else address;

    if f_last_use = used_to_look then
        status := io_done
    else if f_medium = on_job_disk and f_form neq form_print then
        status := read_stored(f, backward)
    else if f_medium = on_tape_unit then
        status := read_tape_record(f, backward)
    else if f_medium = on_console and not backward then
        status := read_console(f)
    else if f_medium = on_reader and not backward then
    begin
        % A control card ends the deck, and f_count remembers that.
        status := if f_count = 0 then read_card(row(f_record)) else io_end;
        if status = io_control_card then
        begin
            f_count := 1;
            status := io_end
        end
    end
    else
        fault(fault_file_use, f_text);

    if status = io_not_ready then
        fault(fault_unit, f_text);
    f_last_use :=
        if control neq record_stay or status = io_end then used_to_read
        else if backward then used_to_look_back
        else used_to_look;
    read_from := status
end;

integer procedure begin_record(number);
value number; integer number;
begin
    integer record;
    begin_record := record := output_row(row(number));
    fill_characters(row(record), 0, 8 | row_size(row(record)), blank)
end;

integer procedure output_row(f);
array f[0];
begin
    if f_medium = on_nothing then
        open_file(f, true, false);
    undo_look(f);
    output_row := f_record
end;

integer procedure write_record(number, words, control, address);
value number, words, control, address; integer number, words, control, address;
    write_record := write_to(row(number), words, control, address);

integer procedure write_to(f, words, control, address);
value words, control, address; array f[0]; integer words, control, address;
begin
    integer status, lines, channel;

    if words = 0 then
    begin
        output_row(f);
        if f_streamed = 0 or has_printer_type then
            fill_characters(row(f_record), 0, 8 | row_size(row(f_record)), empty_character)
        else
            words := f_record_words
    end
    else if f_medium = on_nothing then
        % The list of the WRITE has called a procedure that closed the file.
        fault(fault_file_use, f_text);
    words := min(words, f_record_words);
    f_held_words := 0;
    if f_medium = on_printer or f_form = form_print then
    begin
        if control = record_page then
            channel := 1
        else if control = record_at and address geq 1 and address leq 12 then
            channel := address
        else if control = record_double then
            lines := 2
        else if control neq record_stay then
            lines := 1
    end;

    if f_medium = on_printer then
        status := print_line(row(f_record), min(words, print_line_words), lines, channel)
    else if f_medium = on_job_disk and f_form neq form_deck then
    begin
        if f_form = form_print then
            row(f_record)[f_stride - 1] := lines & channel[5:3:4]
        else if words > f_stride then
            fault(fault_file_use, f_text)
        else if control = record_at and has_disk_type then
            f_position := address
        else if has_update_type and f_last_use = used_to_read then
            f_position := f_position - 1;
        status := write_stored(f)
    end
    else if f_medium = on_punch then
        status := punch_card(row(f_record))
    else if f_medium = on_tape_unit then
        write_tape_record(f, words)
    else if f_medium = on_console then
        write_console(f, words, control)
    else
        fault(fault_file_use, f_text);

    if status = io_not_ready then
        fault(fault_unit, f_text);
    f_last_use := used_to_write;
    write_to := status
end;

procedure hold_record(number, words);
value number, words; integer number, words;
    block_held_words(number) := words;

integer procedure record_row(number);
value number; integer number;
    record_row := block_record(number);

integer procedure record_words(number);
value number; integer number;
    record_words := block_record_words(number);

integer procedure file_text(number);
value number; integer number;
    file_text := block_text(number);

% ---- A file as a stream procedure's buffer ----

% A file that is declared neither IN nor OUT goes on as it was last used; at first, it is read if
% there is something to read.
Boolean procedure is_buffer_for_output(f);
array f[0];
    is_buffer_for_output :=
        if is_declared_in or is_declared_out then is_declared_out
        else if f_last_use neq used_not_yet then f_last_use = used_to_write
        else if f_medium neq on_nothing then f_medium neq on_reader and f_count = 0
        else if has_printer_type or has_punch_type or has_console_type or f_areas neq 0 then true
        else f_declared_words > card_words and f_given_tape = 0 and find_entry(f) = 0;

% The number of the row that holds the record to be read next, or that is to be written. A random
% file does not read ahead, so there it is the record that was last read.
integer procedure file_buffer(f);
array f[0];
begin
    integer status;
    f_streamed := 1;
    if is_buffer_for_output(f) then
    begin
        output_row(f);
        f_last_use := used_to_write
    end
    else if f_last_use neq used_to_read or not has_random_type then
        status := read_from(f, record_stay, false, 0);
    check_transfer(f, status);
    file_buffer := f_record
end;

% RELEASE. The buffer is written, or has been read.
procedure release_file(f);
array f[0];
begin
    file_buffer(f);
    check_transfer(f,
        if f_last_use = used_to_write then write_to(f, f_record_words, record_next, 0)
        else read_from(f, record_next, false, 0))
end;

% For a transfer that has no action labels.
procedure check_transfer(f, status);
value status; array f[0]; integer status;
    if status neq io_done then
        fault(if status = io_end then fault_end_of_file else fault_parity, f_text);

% Opening and closing files, and the statements that move or change one.

% The first use of a file finds its medium. Cards have no type of their own: they are what a tape
% file reads when nothing has its title, if its records could be cards.
procedure open_file(f, writing, backward);
value writing, backward; array f[0]; Boolean writing, backward;
begin
    integer segment;
    if f_declared_words < 0 or f_declared_words > longest_row then
        fault(fault_array_size, f_declared_words);
    f_record_words := f_declared_words;
    f_count := f_position := f_stride := f_form := 0;

    % A new disk file that was closed and not locked can still be read, but is not written again.
    segment := f_entry;
    f_entry := 0;
    if segment neq 0 and writing then
    begin
        remove_entry(segment);
        segment := 0
    end;

    if segment neq 0 then
    begin
        read_entry(segment);
        open_entry(f, segment)
    end
    else if has_console_type then
        f_medium := on_console
    else if f_given_tape neq 0 then
        open_tape(f, writing, backward)
    else if writing and f_given_entry = 0 and (has_printer_type or has_punch_type) then
        f_medium := if has_punch_type then on_punch else on_printer
    else if writing and (f_areas neq 0 or not has_disk_type) then
        open_new_entry(f)
    else
    begin
        segment := find_entry(f);
        if segment neq 0 then
            open_entry(f, segment)
        else if has_disk_type and (f_areas neq 0 or writing and f_given_entry neq 0) then
            open_new_entry(f)
        else if has_disk_type or is_blocked_as_tape or f_record_words > 2 | card_words
            or f_given_entry neq 0
        then
            fault(fault_no_file, f_text)
        else if label_source_data = 0 then
            f_medium := on_reader
        else
        begin
            read_entry(label_source_data);
            open_entry(f, label_source_data)
        end
    end;

    if backward and f_medium = on_job_disk then
        f_position := f_count;
    if f_record_words = 0 then
        f_record_words := card_words;
    f_record := new_array(max(f_record_words, f_stride, card_words), array_lasting);
    fill_characters(row(f_record), 0, 8 | row_size(row(f_record)), empty_character)
end;

% Takes back a look, so that the medium stands where the program believes it to. A card or a typed
% line cannot go back, and so stays in its row.
procedure undo_look(f);
array f[0];
    if f_medium = on_job_disk or f_medium = on_tape_unit then
    begin
        if f_last_use = used_to_look then
            f_position := f_position - 1
        else if f_last_use = used_to_look_back then
            f_position := f_position + 1;
        if f_last_use = used_to_look or f_last_use = used_to_look_back then
            f_last_use := used_to_read
    end;

% A tape is kept when it is closed, but a new disk file only if it is locked or declared SAVE.
procedure close_file(f, how);
value how; array f[0]; integer how;
begin
    integer medium;
    if f_held_words neq 0 then
        write_to(f, f_held_words, record_next, 0);
    undo_look(f);
    medium := f_medium;
    f_medium := on_nothing;
    if medium = on_tape_unit then
        close_tape(f, how = close_in_place)
    else if medium = on_console and console_line_length > 0 then
        end_console_line
    else if medium = on_job_disk or (f_entry neq 0 and how = close_and_lock) then
    begin
        update_entry(f, how neq close_and_purge
            and (how = close_and_lock or is_declared_save or not has_disk_type));
        if entry_state neq state_temporary and how neq close_and_purge then
            f_entry := 0
    end;
    if how = close_and_purge and f_entry neq 0 then
    begin
        remove_entry(f_entry);
        f_entry := 0
    end;
    if f_record neq 0 then
        free_array(f_record);
    if f_buffer neq 0 then
        free_array(f_buffer);
    f_record := f_buffer := 0;
    f_last_use := used_not_yet
end;

% Closes the files that were declared after the first `count`, and forgets them.
procedure close_files(count);
value count; integer count;
    while file_count > count do
    begin
        integer number;
        number := latest_file;
        close_file(row(number), close_and_release);
        if block_entry(number) neq 0 then
            remove_entry(block_entry(number));
        latest_file := block_previous(number);
        file_count := file_count - 1;
        free_array(number)
    end;

% A stored file stays open, and any other is closed.
procedure rewind_file(f);
array f[0];
    if f_medium = on_job_disk then
    begin
        f_position := 0;
        update_entry(f, not has_disk_type);
        f_last_use := used_not_yet
    end
    else
    begin
        if f_medium = on_nothing and f_given_tape neq 0 then
            move_tape(f_given_tape - 1, tape_rewind);
        close_file(f, close_and_release)
    end;

% SPACE. It gives the status of the last record that it passed.
integer procedure space_file(number, records);
value number, records; integer number, records;
begin
    integer status, i;
    for i := 1 step 1 while i leq abs(records) and status = io_done do
        if is_printer_file(row(number)) then
        begin
            begin_record(number);
            status := write_record(number, 0, record_next, 0)
        end
        else
            status := read_record(number, if records < 0 then record_back else record_next, 0);
    space_file := status
end;

Boolean procedure is_printer_file(f);
array f[0];
    is_printer_file := has_printer_type;

% READ SEEK. The next READ or WRITE that has no address uses this one.
procedure seek_record(f, address);
value address; array f[0]; integer address;
begin
    if f_medium = on_nothing then
        open_file(f, false, false);
    if f_medium = on_job_disk then
    begin
        f_position := address;
        f_last_use := used_not_yet
    end
end;

% FILL and the attributes, which are numbered as in lower/files.c. They count from the next opening.
define
    attribute_prefix = 0 #,
    attribute_suffix = 1 #,
    attribute_type = 2 #,
    attribute_areas = 3 #,
    attribute_area_size = 4 #;

real procedure set_file_attribute(f, attribute, x);
value attribute, x; array f[0]; integer attribute; real x;
begin
    integer n;
    set_file_attribute := x;
    if attribute leq attribute_suffix then
    begin
        % What was closed under the old title, and not locked, is gone.
        if f_medium = on_nothing then
            close_file(f, close_and_purge);
        if attribute = attribute_prefix then
            f_prefix := x.[41:42]
        else
            f_suffix := x.[41:42]
    end
    else
    begin
        n := x;
        if attribute = attribute_type then
            f_type := n.[4:5]
        else if attribute = attribute_areas then
            f_areas := n
        else if attribute = attribute_area_size then
            f_area_size := n
        else
            f_save_factor := n
    end
end;

real procedure file_attribute(f, attribute);
value attribute; array f[0]; integer attribute;
    file_attribute :=
        case attribute of (f_prefix, f_suffix, f_type, f_areas, f_area_size, f_save_factor);

% Finding, making and removing the entries of the job disk's directory.

% The permanent file that f stands for, or 0. It is left in directory_entry. Decks may share a
% title, and then the first that has cards left is the one.
integer procedure find_entry(f);
array f[0];
begin
    integer segment, found;
    Boolean settled;
    if f_given_entry neq 0 then
        found := f_given_entry
    else
        for segment := label_first_entry step 1 while segment < label_entries_end and not settled do
        begin
            read_entry(segment);
            if entry_state = state_permanent and entry_prefix = f_prefix and entry_suffix = f_suffix
            then
            begin
                found := segment;
                settled := entry_form neq form_deck or entry_position < entry_count
            end
        end;
    if found neq 0 then
    begin
        read_entry(found);
        if entry_state = state_permanent then
            find_entry := found
    end
end;

% An entry for a new file, left in directory_entry. A free one keeps its extents, and that is how
% the disk's space is used again. One that has been removed may still be open in another file.
integer procedure free_entry;
begin
    integer segment, other, i;
    Boolean found;
    segment := label_first_entry;
    while segment < label_entries_end and not found do
    begin
        read_entry(segment);
        found := entry_state = state_free;
        for_each_user(segment)
            found := false;
        if not found then
            segment := segment + 1
    end;
    if not found then
    begin
        if segment = label_entries_limit then
            fault(fault_too_many_files, segment - label_first_entry);
        label_entries_end := segment + 1;
        write_label;
        for i := 0 step 1 until 29 do
            directory_entry[i] := 0
    end;
    free_entry := segment
end;

% An entry that --file gave stays, for the next file of that name.
procedure remove_entry(segment);
value segment; integer segment;
begin
    read_entry(segment);
    entry_state := if entry_given = 0 then state_free else state_awaited;
    write_entry(segment)
end;

% Opens the file whose entry is in directory_entry.
procedure open_entry(f, segment);
value segment; array f[0]; integer segment;
begin
    integer k, other;
    f_medium := on_job_disk;
    f_entry := 0;
    for_each_user(segment)
        f_shared := block_shared(other) := 1;
    f_entry := segment;
    f_form := entry_form;
    f_stride := entry_stride;
    f_count := entry_count;
    f_position := entry_position;
    for k := 0 step 1 until extent_count - 1 do
        f_extent(k) := entry_extent(k);
    if f_record_words = 0 then
        f_record_words := f_stride;

    % A disk file is only words, which a declaration may divide into records of another length.
    if f_form = form_words and has_disk_type and f_stride neq f_record_words then
    begin
        f_count := (f_count | f_stride + f_record_words - 1) div f_record_words;
        f_stride := f_record_words
    end;
    f_window := -1;
    f_buffer := new_array(window_words, array_lasting)
end;

% A new file has no place among the titles until it is locked, unless --file gave it one.
procedure open_new_entry(f);
array f[0];
begin
    integer segment;
    if f_record_words = 0 then
        fault(fault_file_use, f_text);
    segment := f_given_entry;
    if segment = 0 then
        segment := free_entry
    else
        read_entry(segment);
    entry_state := if f_given_entry = 0 then state_temporary else state_permanent;
    entry_given := if f_given_entry = 0 then 0 else 1;
    entry_prefix := f_prefix;
    entry_suffix := f_suffix;
    entry_form := if has_printer_type then form_print else form_words;
    entry_stride := if has_printer_type then f_record_words + 1 else f_record_words;
    entry_block_words := f_block_words;
    entry_count := entry_position := entry_writer := entry_used := 0;
    write_entry(segment);
    open_entry(f, segment);
    f_changed := 1
end;

% Brings the disk up to date with an open file. To lock a new file replaces any other of its title.
procedure update_entry(f, locking);
value locking; array f[0]; Boolean locking;
begin
    integer replaced;
    move_window(f, -1);
    read_entry(f_entry);
    if locking and entry_state = state_temporary then
    begin
        replaced := find_entry(f);
        if replaced neq 0 then
            remove_entry(replaced);
        read_entry(f_entry);
        entry_state := state_permanent;
        entry_prefix := f_prefix;
        entry_suffix := f_suffix
    end;
    if f_changed neq 0 then
    begin
        entry_stride := f_stride;
        entry_count := f_count;
        entry_writer := f_declaration;
        f_changed := 0
    end;
    if f_form = form_deck then
        entry_position := f_position;
    if f_last_use neq used_not_yet then
        entry_used := if f_last_use = used_to_write then 0 else 1;
    write_entry(f_entry)
end;

% SEARCH. The job has every right to every file.
procedure search_file(f, a);
array f, a[0];
    if find_entry(f) = 0 then
        a[0] := -1
    else
    begin
        a[0] := 7;
        a[1] := f_prefix;
        a[2] := f_suffix;
        a[3] := entry_stride;
        a[4] := entry_block_words;
        a[5] := entry_count - 1;
        a[6] := if f_medium = on_nothing then 0 else 1
    end;

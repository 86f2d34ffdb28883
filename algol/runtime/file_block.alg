% A file's control block, and the directory of the job disk. The other file_*.alg follow this one.
%
% A file is the number of its control block, which is a lasting array. Every procedure calls the
% block f, and these defines name its words.

define
    % These come from the declaration's segment of the directory: see ../job/disk.h.
    f_type = f[0] #,
    f_prefix = f[1] #,
    f_suffix = f[2] #,
    f_given_entry = f[3] #,     % The directory entry that --file gave it, or 0.
    f_given_tape = f[4] #,      % One more than its tape unit, or 0.
    given_words = 5 #,

    f_previous = f[5] #,        % The file that was declared before it.
    f_declaration = f[6] #,
    f_text = f[7] #,
    f_options = f[8] #,
    f_declared_words = f[9] #,  % Of a record. 0 asks for those of the file that is found.
    f_block_words = f[10] #,
    f_areas = f[11] #,          % A disk file that is declared with areas is a new one.
    f_area_size = f[12] #,
    f_save_factor = f[13] #,

    f_medium = f[14] #,
    f_record = f[15] #,         % The number of the row that holds a record,
    f_record_words = f[16] #,   % and the record's length.
    f_buffer = f[17] #,         % The number of the row that holds a window, a block or a line.
    f_last_use = f[18] #,
    f_position = f[19] #,       % The next record of a stored file, or of a tape's block.
    f_count = f[20] #,          % The records that it has.
    f_window = f[21] #,         % Which window is in the buffer, or the blocks a tape has passed.
    f_buffer_changed = f[22] #,
    f_changed = f[23] #,        % The directory entry is out of date, or the tape needs a mark.
    f_entry = f[24] #,
    f_stride = f[25] #,         % The words from one stored record to the next.
    f_form = f[26] #,
    f_held_words = f[27] #,     % Of a record that has been begun: see hold_record.
    f_streamed = f[28] #,       % A stream procedure has been given the record's row.
    f_shared = f[29] #,         % Another file has had the same entry open.
    f_extent(k) = f[30 + (k)] #,
    control_block_words = 46 #,

    % Some of the same words, by the file's number.
    block_previous(number) = row(number)[5] #,
    block_declaration(number) = row(number)[6] #,
    block_text(number) = row(number)[7] #,
    block_record(number) = row(number)[15] #,
    block_record_words(number) = row(number)[16] #,
    block_count(number) = row(number)[20] #,
    block_window(number) = row(number)[21] #,
    block_entry(number) = row(number)[24] #,
    block_stride(number) = row(number)[25] #,
    block_held_words(number) = row(number)[27] #,
    block_shared(number) = row(number)[29] #,

    % Does the next statement with `other` as each file that has the entry open.
    for_each_user(segment) =
        for other := latest_file, block_previous(other) while other neq 0 do
            if block_entry(other) = segment then #,

    % The bits of f_options, which lower/files.c sets.
    is_declared_in = Boolean(f_options.[0:1]) #,
    is_declared_out = Boolean(f_options.[1:1]) #,
    is_declared_alpha = Boolean(f_options.[2:1]) #,
    is_declared_save = Boolean(f_options.[3:1]) #,
    is_blocked_as_tape = Boolean(f_options.[4:1]) #,

    % The values of f_medium.
    on_nothing = 0 #,
    on_job_disk = 1 #,
    on_tape_unit = 2 #,
    on_printer = 3 #,
    on_punch = 4 #,
    on_reader = 5 #,
    on_console = 6 #,

    % The values of f_last_use. After a look, the record is in its row and the medium has passed it,
    % but it is still the next to be read.
    used_not_yet = 0 #,
    used_to_read = 1 #,
    used_to_look = 2 #,
    used_to_look_back = 3 #,
    used_to_write = 4 #,

    % The ways to close a file, which lower/file_statements.c knows too.
    close_and_release = 0 #,
    close_and_lock = 1 #,
    close_and_purge = 2 #,
    close_in_place = 3 #,

    % Type numbers. file_type_medium() in ../language/file_declaration.c agrees with these.
    has_printer_type =
        (f_type = 1 or f_type = 4 or f_type = 6 or (f_type geq 15 and f_type leq 18)) #,
    has_punch_type = (f_type = 0 or (f_type geq 20 and f_type leq 25)) #,
    has_disk_type = (f_type = 10 or f_type = 12 or f_type = 13 or f_type = 26) #,
    has_console_type = (f_type = 11 or f_type = 14 or f_type = 19) #,
    has_random_type = (f_type = 10) #,
    has_update_type = (f_type = 13) #,
    has_station_type = (f_type = 14) #,
    has_remote_type = (f_type = 19) #,

    % An empty record of a random file is zeros, since programs read those as numbers.
    empty_character = (if has_random_type then 0 else blank) #,

    card_words = 10 #,
    print_line_words = 17 #;

% The directory is drawn in ../job/disk.h. An entry is known by the number of its segment.
array directory_label, directory_entry[0:29];

define
    label_first_entry = directory_label[2] #,
    label_entries_end = directory_label[3] #,
    label_entries_limit = directory_label[4] #,
    label_free_segment = directory_label[5] #,
    label_source_data = directory_label[6] #,
    label_spare_card = directory_label[8] #,

    entry_state = directory_entry[0] #,
    entry_prefix = directory_entry[1] #,
    entry_suffix = directory_entry[2] #,
    entry_form = directory_entry[3] #,
    entry_stride = directory_entry[4] #,
    entry_block_words = directory_entry[5] #,
    entry_count = directory_entry[6] #,
    entry_position = directory_entry[7] #,
    entry_given = directory_entry[8] #,
    entry_writer = directory_entry[9] #,
    entry_used = directory_entry[10] #,
    entry_extent(k) = directory_entry[14 + (k)] #,
    extent_count = 16 #,
    window_segments = 8 #,
    window_words = 240 #,

    state_free = 0 #,
    state_awaited = 1 #,
    state_temporary = 2 #,
    state_permanent = 3 #,

    form_words = 0 #,
    form_lines = 1 #,
    form_deck = 2 #,
    form_print = 3 #,

    read_entry(segment) = transfer_segments(directory_entry, 30, segment, false) #,
    write_entry(segment) = transfer_segments(directory_entry, 30, segment, true) #,
    write_label = transfer_segments(directory_label, 30, first_file_segment, true) #;

integer
    file_count,     % The files of the blocks that have been entered and not left,
    latest_file;    % and the last of them to be declared.

procedure transfer_segments(a, words, segment, writing);
value words, segment, writing; array a[0]; integer words, segment; Boolean writing;
    if (if writing then write_disk(a, 0, words, segment) else read_disk(a, 0, words, segment))
        neq io_done
    then
        fault(fault_job_disk, segment);

% Makes a control block the latest file, which leave_blocks will close.
integer procedure new_control_block;
begin
    integer number;
    if file_count = 511 then
        fault(fault_too_many_files, file_count);
    if label_first_entry = 0 then
        transfer_segments(directory_label, 30, first_file_segment, false);
    new_control_block := number := new_array(control_block_words, array_lasting);
    block_previous(number) := latest_file;
    latest_file := number;
    file_count := file_count + 1
end;

% The sizes of a record and of a block may come in either order, and the second may be 0.
procedure declare_file(declaration, text, options, first_size, second_size, areas, area_size);
value declaration, text, options, first_size, second_size, areas, area_size;
integer declaration, text, options, first_size, second_size, areas, area_size;
    describe_file(row(new_control_block),
        declaration, text, options, first_size, second_size, areas, area_size);

procedure describe_file(f, declaration, text, options, first_size, second_size, areas, area_size);
value declaration, text, options, first_size, second_size, areas, area_size;
array f[0]; integer declaration, text, options, first_size, second_size, areas, area_size;
begin
    transfer_segments(f, given_words, first_file_segment + 1 + declaration, false);
    f_declaration := declaration + 1;
    f_text := text;
    if second_size = 0 then
        second_size := first_size;
    f_options := if first_size > second_size then options & 1[4:0:1] else options;
    f_declared_words := min(first_size, second_size);
    f_block_words := max(first_size, second_size);
    f_areas := areas;
    f_area_size := area_size
end;

% The file of a declaration's latest activation. So no file needs a cell, and every procedure can
% reach the files of those around it.
integer procedure find_file(declaration);
value declaration; integer declaration;
begin
    integer number;
    number := latest_file;
    while (if number = 0 then false else block_declaration(number) neq declaration + 1) do
        number := block_previous(number);
    if number = 0 then
        fault(fault_file_undeclared, 0);
    find_file := number
end;

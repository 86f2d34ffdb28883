% SORT and MERGE.
%
% Records are gathered in one row and put in order there. If there are more than it holds, each
% rowful becomes a run on the job disk, and runs are merged in pairs until one is left. Records that
% compare alike stay in the order in which they came.
%
% The program's procedures and files are reached through parameters called by name, all of which
% work on the two rows a and b:
%
%     input_ended     reads a record into a from the input that `selector` chooses, or is true
%     a_first         is true if a may come before b
%     b_first         is true if b may come before a
%     deliver         gives the record in a to the output

define
    sort_row_words = 4000 #,

    % The program's comparison may be either "less" or "not greater". This serves for both.
    a_stays_first = (if a_first then true else not b_first) #;

% A file for runs, which is closed when the statement ends.
procedure open_run_file(f, words);
value words; array f[0]; integer words;
begin
    f_type := 12;
    f_record_words := words;
    open_new_entry(f)
end;

% Lets g read what f has written.
procedure share_run_file(f, g);
array f, g[0];
begin
    integer segment;
    segment := f_entry;
    update_entry(f, false);
    read_entry(segment);
    reopen_run_file(g, segment)
end;

procedure reopen_run_file(f, segment);
value segment; array f[0]; integer segment;
begin
    if f_buffer neq 0 then
        free_array(f_buffer);
    open_entry(f, segment)
end;

procedure put_run_record(f, record, a);
value record; array f, a[0]; integer record;
begin
    transfer_stored(f, record, a, f_stride, true);
    f_count := record + 1;
    f_changed := 1
end;

procedure sort_records(a, b, words, sources, input_ended, a_first, b_first, deliver);
value words, sources;
array a, b[0]; integer words, sources; Boolean input_ended, a_first, b_first; real deliver;
begin
    integer run_length, store, order, held, total, from_file, to_file, second_reader;
    integer source, i, low, high, middle, left, left_end, right, right_end;
    real ignored;
    Boolean last_pass, take_left;

    run_length := max(1, min(longest_row, sort_row_words) div words);
    store := new_array(run_length | words, 0);
    order := new_array(run_length, 0);

    % Each record is put in its place among those that are held, by a binary search.
    while (selector := source) < sources do
        if input_ended then
            source := source + 1
        else
        begin
            move_words(a, 0, b, 0, words);
            if held = run_length then
            begin
                if total = 0 then
                    open_run_file(row(from_file := new_control_block), words);
                put_run(row(from_file), total, row(store), row(order), held, a);
                total := total + held;
                held := 0
            end;
            move_words(b, 0, row(store), held | words, words);
            low := 0;
            high := held;
            while low < high do
            begin
                middle := (low + high) div 2;
                move_words(row(store), row(order)[middle], a, 0, words);
                if a_stays_first then
                    low := middle + 1
                else
                    high := middle
            end;
            for i := held step -1 until low + 1 do
                row(order)[i] := row(order)[i - 1];
            row(order)[low] := held | words;
            held := held + 1
        end;

    if total = 0 then
        for i := 0 step 1 until held - 1 do
        begin
            move_words(row(store), row(order)[i], a, 0, words);
            ignored := deliver
        end
    else
    begin
        put_run(row(from_file), total, row(store), row(order), held, a);
        total := total + held;
        open_run_file(row(to_file := new_control_block), words);
        second_reader := new_control_block;
        do
        begin
            share_run_file(row(from_file), row(second_reader));
            last_pass := 2 | run_length geq total;
            right := right_end := left := left_end := 0;
            for i := 0 step 1 until total - 1 do
            begin
                if left = left_end and right = right_end then
                begin
                    left := i;
                    right := left_end := min(i + run_length, total);
                    right_end := min(right + run_length, total)
                end;
                if left < left_end then
                    transfer_stored(row(from_file), left, a, words, false);
                if right < right_end then
                    transfer_stored(row(second_reader), right, b, words, false);
                take_left :=
                    if left = left_end then false
                    else if right = right_end then true
                    else a_stays_first;
                if take_left then
                    left := left + 1
                else
                begin
                    move_words(b, 0, a, 0, words);
                    right := right + 1
                end;
                if last_pass then
                    ignored := deliver
                else
                    put_run_record(row(to_file), i, a)
            end;
            i := from_file;
            from_file := to_file;
            to_file := i;
            run_length := 2 | run_length
        end
        until last_pass
    end
end;

% Writes the records that are held, in their order, from record `first` of the file.
procedure put_run(f, first, store, order, held, a);
value first, held; array f, store, order, a[0]; integer first, held;
begin
    integer i;
    for i := 0 step 1 until held - 1 do
    begin
        move_words(store, order[i], a, 0, f_stride);
        put_run_record(f, first + i, a)
    end
end;

% ---- Files for input and output ----

% A file that has just been written is sorted from its start. At its end it is closed.
Boolean procedure sort_input_ended(f, a);
array f, a[0];
begin
    integer status;
    if f_last_use = used_to_write then
        rewind_file(f);
    status := read_from(f, record_next, false, 0);
    if status = io_end then
    begin
        close_file(f, close_and_release);
        sort_input_ended := true
    end
    else
    begin
        check_transfer(f, status);
        fill_characters(a, 0, 8 | row_size(a), blank);
        move_words(row(f_record), 0, a, 0, min(row_size(a), f_record_words))
    end
end;

procedure sort_output(f, a);
array f, a[0];
begin
    integer record, words;
    record := output_row(f);
    words := min(row_size(a), f_record_words);
    fill_characters(row(record), 0, 8 | row_size(row(record)), blank);
    move_words(a, 0, row(record), 0, words);
    check_transfer(f, write_to(f, words, record_next, 0))
end;

% Even an output of no records is a file.
procedure end_sort_output(f);
array f[0];
begin
    output_row(f);
    close_file(f, close_and_lock)
end;

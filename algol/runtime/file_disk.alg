% The records of a file that is stored on the job disk: a disk file, a deck, a scratch tape, or what
% --file has put in the place of a printer or a punch.
%
% Its records follow one another with no gaps, and its buffer is a window on them.

% Where a window lies. Extent k holds 2^k windows, and is given its space when it is first written.
% Until then this is 0.
integer procedure window_segment(f, window, writing);
value window, writing; array f[0]; integer window; Boolean writing;
begin
    integer k, windows;
    windows := 1;
    while window geq windows do
    begin
        window := window - windows;
        windows := windows + windows;
        k := k + 1
    end;
    if k geq extent_count then
        fault(fault_no_disk, 0);
    if f_extent(k) = 0 then
    begin
        read_entry(f_entry);
        if writing and entry_extent(k) = 0 then
        begin
            if label_free_segment + windows | window_segments > last_file_segment + 1 then
                fault(fault_no_disk, 0);
            entry_extent(k) := label_free_segment;
            label_free_segment := label_free_segment + windows | window_segments;
            write_label;
            write_entry(f_entry)
        end;
        f_extent(k) := entry_extent(k)
    end;
    if f_extent(k) neq 0 then
        window_segment := f_extent(k) + window | window_segments
end;

% Puts another window in the buffer, or none if it is -1. Files that share an entry never hold the
% same window, or each would undo what the other wrote.
procedure move_window(f, window);
value window; array f[0]; integer window;
begin
    integer segment, other;
    if f_buffer_changed neq 0 then
    begin
        % If the disk is full, the fault closes this file, and that must not try again.
        f_buffer_changed := 0;
        transfer_segments(row(f_buffer), window_words, window_segment(f, f_window, true), true)
    end;
    if window geq 0 and f_shared neq 0 then
        for_each_user(f_entry)
            if block_window(other) = window then
                move_window(row(other), -1);
    f_window := window;
    if window geq 0 then
    begin
        if window | window_words < f_count | f_stride then
            segment := window_segment(f, window, false);
        if segment = 0 then
            fill_characters(row(f_buffer), 0, 8 | window_words, 0)
        else
            transfer_segments(row(f_buffer), window_words, segment, false)
    end
end;

% Moves the first words of a row to or from a record.
procedure transfer_stored(f, record, a, words, writing);
value record, words, writing; array f, a[0]; integer record, words; Boolean writing;
begin
    integer window, offset, done, part;
    offset := record | f_stride;
    window := offset div window_words;
    offset := offset - window | window_words;
    while done < words do
    begin
        if window neq f_window then
            move_window(f, window);
        part := min(words - done, window_words - offset);
        if writing then
        begin
            move_words(a, done, row(f_buffer), offset, part);
            f_buffer_changed := 1
        end
        else
            move_words(row(f_buffer), offset, a, done, part);
        done := done + part;
        window := window + 1;
        offset := 0
    end
end;

integer procedure read_stored(f, backward);
value backward; array f[0]; Boolean backward;
begin
    integer record;
    record := if backward then f_position - 1 else f_position;
    if record < 0 or record geq f_count then
        read_stored := io_end
    else
    begin
        if f_stride < f_record_words then
            fill_characters(row(f_record), 0, 8 | f_record_words, blank);
        transfer_stored(f, record, row(f_record), min(f_stride, f_record_words), false);
        f_position := if backward then record else record + 1
    end
end;

% The record's row is never shorter than the stride. On a tape nothing lies beyond what was last
% written.
integer procedure write_stored(f);
array f[0];
    if f_position < 0 then
        write_stored := io_end
    else
    begin
        integer other;
        transfer_stored(f, f_position, row(f_record), f_stride, true);
        f_position := f_position + 1;
        if f_position > f_count or not has_disk_type then
            f_count := f_position;
        if f_shared neq 0 then
            for_each_user(f_entry)
                if block_stride(other) = f_stride then
                    block_count(other) := max(block_count(other), f_count);
        f_changed := 1
    end;

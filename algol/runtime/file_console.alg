% The files that are the operator's console: the SPO (type 11), the stations of data communications
% (type 14), and a time-sharing terminal (type 19, REMOTE).
%
% A station's record begins with a status word, and its text says where lines end. The console takes
% whole lines, so a line is gathered here until it ends or something is to be read.

define
    group_mark = "~" #,
    carriage_return = "{" #,
    line_feed = "!" #,
    console_line_characters = 136 #,

    % The one station is buffer 0 of terminal unit 1.
    station_address = (0 & 1[38:3:4]) #,
    station_ready_to_read = 1[23:0:1] #;

array console_line[0:16];
integer console_line_length;

procedure end_console_line;
begin
    integer length;
    length := console_line_length;
    while (if length = 0 then false else character(console_line, length - 1) = blank) do
        length := length - 1;
    console_line_length := 0;
    type_line(console_line, length)
end;

procedure write_console(f, words, control);
value words, control; array f[0]; integer words, control;
begin
    integer i, c, last;
    last := 8 | words - 1;
    if not has_station_type then
        while (if last < 0 then false else character(row(f_record), last) = blank) do
            last := last - 1;
    for i := (if has_station_type then 8 else 0) step 1 while i leq last and c neq group_mark do
    begin
        c := character(row(f_record), i);
        if has_station_type and c = line_feed then
            end_console_line
        else if c neq group_mark and not (has_station_type and c = carriage_return) then
        begin
            if console_line_length = console_line_characters then
                end_console_line;
            set_character(console_line, console_line_length, c);
            console_line_length := console_line_length + 1
        end
    end;
    if not has_station_type and control neq record_stop then
        end_console_line;
    if has_remote_type and control = record_double then
        end_console_line
end;

% A group mark follows what was typed, except on a REMOTE file.
integer procedure read_console(f);
array f[0];
begin
    integer first, length;
    if console_line_length > 0 then
        end_console_line;
    read_console := read_line(console_line);
    fill_characters(row(f_record), 0, 8 | f_record_words, blank);
    if has_station_type then
    begin
        row(f_record)[0] := station_address;
        first := 8
    end;
    length := min(io_count, 8 | f_record_words - first);
    move_characters(console_line, 0, row(f_record), first, length);
    if first + length < 8 | f_record_words and not has_remote_type then
        set_character(row(f_record), first + length, group_mark)
end;

Boolean procedure job_has_deck;
begin
    integer segment;
    if label_first_entry = 0 then
        transfer_segments(directory_label, 30, first_file_segment, false);
    for segment := label_first_entry step 1 while segment < label_entries_end do
    begin
        read_entry(segment);
        if entry_form = form_deck then
            job_has_deck := true
    end
end;

% STATUS(row) lists the job's stations, two words for each, and gives the number of words. A job
% that came with data cards was started at the card reader, and has none.
integer procedure list_stations(a);
array a[0];
begin
    if not job_has_deck then
    begin
        a[0] := station_address;
        if row_size(a) > 1 then
            a[1] := 0;
        list_stations := 2
    end
end;

% STATUS(station, action). A read waits for the operator, so the station is always ready for one.
real procedure station_status(station, action);
value station, action; real station, action;
    station_status := station_address & station_ready_to_read;

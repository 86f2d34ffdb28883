% The lines of MONITOR and DUMP. Each begins with six characters of a name:
%
%     COUNT =            27
%     TABLE [2,-1]=  2.50000000000@-01
%
% A line is built in its file's record. What does not fit there is lost.

define
    show_real = 0 #,
    show_integer = 1 #,
    show_boolean = 2 #,
    show_alpha = 3 #,
    shown_width(style) = (if style = show_real then 19 else 14) #;

integer monitor_file, monitor_column;

procedure monitor_character(c);
value c; integer c;
begin
    if monitor_column < 8 times record_words(monitor_file) then
        set_character(row(record_row(monitor_file)), monitor_column, c);
    monitor_column := monitor_column + 1
end;

% The last `count` characters of a word.
procedure monitor_characters(word, count);
value word, count; real word; integer count;
begin
    if count > 1 then
        monitor_characters(word.[47:42], count - 1);
    monitor_character(word.[5:6])
end;

procedure monitor_digits(n, count);
value n, count; integer n, count;
begin
    if count > 1 then
        monitor_digits(n div 10, count - 1);
    monitor_character(entier(n mod 10))
end;

% An integer at the right of a field, which grows if it must.
procedure monitor_integer(n, width);
value n, width; integer n, width;
begin
    integer count;
    count := max(digit_count(abs(n)), 1);
    monitor_column := monitor_column + max(width - count - real(n < 0), 0);
    if n < 0 then
        monitor_character("-");
    monitor_digits(abs(n), count)
end;

procedure monitor_real(x);
value x; real x;
begin
    integer digits;
    round_digits(abs(x), 12);
    digits := decimal_digits;
    monitor_characters(if x < 0 then " -" else "  ", 2);
    monitor_digits(digits div power_of_ten(11 - decimal_zeros), 1);
    monitor_character(".");
    monitor_digits(digits, 11 - decimal_zeros);
    thru decimal_zeros do
        monitor_character(0);
    monitor_characters(if decimal_exponent < 0 then "@-" else "@+", 2);
    monitor_digits(abs(decimal_exponent), 2)
end;

procedure monitor_field(x, style);
value x, style; real x; integer style;
    if style = show_real then
        monitor_real(x)
    else if style = show_integer and abs(x) leq 549755813887 then
        monitor_integer(entier(x), shown_width(style))
    else if style = show_boolean then
    begin
        monitor_column := monitor_column + shown_width(style) - 5;
        monitor_characters(if Boolean(x) then " TRUE" else "FALSE", 5)
    end
    else
    begin
        monitor_column := monitor_column + shown_width(style) - 8;
        monitor_characters(x, 8)
    end;

procedure monitor_begin_line;
begin
    begin_record(monitor_file);
    monitor_column := 0
end;

procedure monitor_end_line;
begin
    integer status;
    status := write_record(monitor_file, record_words(monitor_file), record_next, 0);
    if status neq io_done then
        fault(if status = io_end then fault_end_of_file else fault_parity, file_text(monitor_file))
end;

% ---- What the compiled code calls ----

define name_width = 6 #;

procedure monitor_name(number, name);
value number, name; integer number; real name;
begin
    monitor_file := number;
    monitor_begin_line;
    monitor_characters(name, name_width)
end;

procedure monitor_subscript(i);
value i; integer i;
begin
    monitor_character(if monitor_column = name_width then "[" else ",");
    monitor_integer(i, 0)
end;

procedure monitor_value(x, style);
value x, style; real x; integer style;
begin
    if monitor_column > name_width then
        monitor_character("]");
    monitor_character("=");
    monitor_field(x, style);
    monitor_end_line
end;

% Ends the line that names an array.
procedure monitor_heading;
begin
    monitor_character("=");
    monitor_end_line
end;

% Six elements to a line, or as many as the record holds; and then a blank line.
procedure monitor_row(a, style);
value style; array a[0]; integer style;
begin
    integer i, width;
    while i < row_size(a) do
    begin
        monitor_begin_line;
        width := min(6 times shown_width(style), 8 times record_words(monitor_file));
        do
        begin
            monitor_field(a[i], style);
            i := i + 1
        end
        until i = row_size(a) or monitor_column + shown_width(style) > width;
        monitor_end_line
    end;
    monitor_begin_line;
    monitor_end_line
end;

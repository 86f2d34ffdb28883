% There is no assignment to go by, so `_` within a name is a letter.
begin
    file out line_printer 1 (1, 15);
    format the_greeting("HELLO");
    write(line_printer, the_greeting)
end.

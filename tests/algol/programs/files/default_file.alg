% A procedure that names no file prints on the file OUTPUT, which is closed at the end.
begin
    outstring(1, "LAST WORDS")
end.

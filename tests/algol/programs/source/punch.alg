% A punch file that has no host file writes to the standard output.
begin
    file out punch 0 (1, 10);
    format card("A + B", i3);
    write(punch, card, 7)
end.

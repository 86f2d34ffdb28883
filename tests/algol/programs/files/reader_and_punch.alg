% Standard input is punched, and [NO] gives its first card twice. A punch writes to standard output.
begin
    file in cards(1, 10);
    file out punch 0(1, 10);
    array a[0:9];
    label done;
    read(cards[no], 10, a[*]);
    write(punch, 10, a[*]);
    while true do
    begin
        read(cards, 10, a[*]) [done];
        write(punch, 10, a[*])
    end;
done:
end.

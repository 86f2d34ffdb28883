% A stream procedure works in the files' buffers: it moves each card's second word to its first.
% machines: b5500
begin
    file in cards(1, 10);
    file out line 1(1, 2);
    stream procedure move(source, target);
    begin si := source; di := target; ds := 1 wds; ds := 8 lit "." end;
    move(cards(1), line(0));  release(line);  release(cards);
    move(cards(1), line(0));  release(line);
    move(cards, line);  release(line)
end.

% The date is fixed, and 1 June was the 152nd day of 1970 and a Monday. Each wait takes a second.
begin
    file out line 1(2, 15);
    real before;
    write(line, <a5, x1, a6, x1, a6, i3>, time(0), time(5), time(6), time(-1));
    before := time(1);
    when(1);
    if delay(0, 0, 1) neq 0 then when(5);
    write(line, <3i6>, before div 216000, (time(1) - before + 30) div 60, time(4) div 64);
    write(line, <2i6>, real(time(2) < 120), real(time(3) > 0))
end.

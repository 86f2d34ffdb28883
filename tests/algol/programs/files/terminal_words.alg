% A terminal's commands are read with U, which leaves the elements that the line does not reach.
begin
    file in cards(1, 10);
    file out line 1(1, 15);
    alpha verb, noun;
    real x, y;
    y := 9;
    read(cards, <8u>, verb, x, noun, y);
    write(line, <a3, f6.1, x1, a6, f6.1>, verb, x, noun, y)
end.

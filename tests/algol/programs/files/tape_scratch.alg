% The tape holds 1 to 12, and the positions were followed by hand. To write the eighth record cuts off
% the rest, so that the sum is 1 + ... + 7 + 99.
begin
    file out line 1(2, 15);
    file tape 2(2, 10, save 1);
    integer i, n;
    label at_end, at_start, cut;
    procedure show; write(line, <i6>, n);
    for i := 1 step 1 until 12 do write(tape, *, i);
    read reverse(tape, *, n);  show;
    space(tape, -6);
    read reverse(tape[no], *, n);  show;
    read reverse(tape, *, n);  show;
    read(tape[no], *, n);  show;
    read(tape, *, n);  show;
    space(tape, 6);
    read(tape, *, n);  show;
    read(tape) [at_end];
    write(line, <"NO END">);
at_end:
    space(tape, -100) [at_start];
    write(line, <"NO START">);
at_start:
    space(tape, 7);
    write(tape, *, 99);
    close(tape, *);
    read reverse(tape, *, n);  show;
    read reverse(tape, *, n);  show;
    rewind(tape);
    i := 0;
    while true do
    begin
        read(tape, *, n) [cut];
        i := i + n
    end;
cut:
    write(line, <i6>, i)
end.

% Far jumps out of a recursion that has gone on under further stack numbers: first to its middle,
% and then to the outer block. Each level down to the middle adds 1 on its way back, so 20,000 is
% printed.
% machines: b7700
begin
    file out printer 1(2, 15);
    integer round;
    label finished;
    integer procedure descend(depth, middle);
    value depth; integer depth; label middle;
    begin
        label here;
        if depth = 40000 then
        begin
            if round = 3 then go to finished;
            go to middle
        end;
        if depth = 20000 then
            descend(depth + 1, here)
        else
            descend := descend(depth + 1, middle) + 1;
    here:
    end;
    for round := 1, 2, 3 do
        write(printer, <i6>, descend(0, finished));
finished:
    write(printer, <"FINISHED", i2>, round)
end.

% Each level of a deep recursion jumps to a label of the level before it. So one jump goes to the
% lowest frame under a stack number, and each of the 20,000 levels counts itself once.
% machines: b7700
begin
    file out printer 1(2, 15);
    integer count;
    label finished;
    procedure descend(depth, back);
    value depth; integer depth; label back;
    begin
        label here;
        if depth lss 20000 then
        begin
            descend(depth + 1, here);
            count := count - 1000000
        end;
    here:
        count := count + 1;
        go to back
    end;
    descend(1, finished);
finished:
    write(printer, <i9>, count)
end.

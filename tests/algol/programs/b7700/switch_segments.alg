% A switch whose labels lie in three segments: its own block's, an inner block's and the outer
% one's.
% machines: b7700
begin
    file out printer 1(2, 15);
    integer i;
    label again, outer, finished;
again:
    i := i + 1;
    begin
        label near, other;
        switch s := near, outer, other, finished;
        begin
            integer j;
            j := i;
            go to s[j]
        end;
    near:
        write(printer, <"NEAR">);
        go to again;
    other:
        write(printer, <"OTHER">);
        go to again
    end;
outer:
    write(printer, <"OUTER">);
    go to again;
finished:
end.

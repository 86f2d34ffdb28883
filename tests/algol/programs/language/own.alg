% OWN variables last from one entry to the next, and an OWN array keeps what lies within both its
% old bounds and its new ones (Revised Report, sections 5 and 5.2.5). Worked by hand.
begin
    file out line 4 (2, 15);
    integer procedure next; begin own integer n; own array a[1:2]; a[2] := a[2] + 10; next := a[2] + (n := n + 1) end;
    procedure window(low, high); value low, high; integer low, high;
    begin
        own integer array w[1:2, low:high];
        integer i;
        write(line, <9i3>, for i := low step 1 until high do w[2, i]);
        for i := low step 1 until high do w[2, i] := i
    end;
    write(line, <i3>, next, next, next);
    window(1, 3); window(1, 3); window(2, 5); window(-1, 2)
end.

% `flood` runs through more code than the memory holds. So each procedure that calls it, directly or
% not, has gone when it ends. They are returned to by exit, by return and by a thunk's return; called
% through a parameter; and jumped to. The answers are from the same recurrence in Python.
% machines: b5500
% options: --set memory=16K
begin
    file out printer 1(2, 15);
    procedure show(n); value n; integer n; write(printer, <i12>, n);
    integer x, m;
    define
        one(c) = x := (x | 31 + c) mod m #,
        ten(c) = one(c); one(c); one(c); one(c); one(c); one(c); one(c); one(c); one(c); one(c) #,
        fifty(c) = ten(c); ten(c); ten(c); ten(c); ten(c) #,
        many(c) = fifty(c); fifty(c); fifty(c); fifty(c) #,
        thousand(c) = many(c); many(c); many(c); many(c); many(c) #;
    procedure flood;
    begin
        thousand(1); thousand(2); thousand(3); thousand(4); thousand(5); thousand(6); thousand(7)
    end;
    integer procedure flooded;
    begin
        flood;
        flooded := x
    end;
    integer procedure one_more;
        one_more := flooded + 1;
    integer procedure two_more(n); integer n;
        two_more := n + 2;
    integer procedure three_more(n); value n; integer n;
        three_more := n + 3;
    integer procedure applied(f); integer procedure f;
    begin
        flood;
        applied := f(x)
    end;
    procedure leave_by(l); label l;
    begin
        flood;
        go to l
    end;
    procedure jumps;
    begin
        label away;
        leave_by(away);
        x := 0;
    away:
        show(x)
    end;
    x := 1;
    m := 1000003;
    flood;
    show(x);
    show(one_more);
    show(two_more(flooded + 0));
    show(applied(three_more));
    jumps
end.

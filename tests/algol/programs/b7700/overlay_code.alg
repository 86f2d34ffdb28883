% Six procedures of some 5,000 words each, in a memory that cannot hold them all, so that each
% returns to a segment that has gone. The answers are from the same recurrence in Python.
% machines: b7700
% options: --set memory=32K
begin
    file out printer 1(2, 15);
    integer x, m, round;
    define
        one(c) = x := (x | 31 + c) mod m + (x - x) #,
        ten(c) = one(c); one(c); one(c); one(c); one(c); one(c); one(c); one(c); one(c); one(c) #,
        fifty(c) = ten(c); ten(c); ten(c); ten(c); ten(c) #,
        many(c) = fifty(c); fifty(c); fifty(c); fifty(c); fifty(c) #,
        thousand(c) = many(c); many(c); many(c); many(c) #;
    procedure p6; begin thousand(6); thousand(6) end;
    procedure p5; begin thousand(5); p6; thousand(5) end;
    procedure p4; begin thousand(4); p5; thousand(4) end;
    procedure p3; begin thousand(3); p4; thousand(3) end;
    procedure p2; begin thousand(2); p3; thousand(2) end;
    procedure p1; begin thousand(1); p2; thousand(1) end;
    x := 1;
    m := 1000003;
    for round := 1, 2 do
    begin
        p1;
        write(printer, <i8>, x)
    end
end.

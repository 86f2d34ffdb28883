% Branches over more than 1,023 syllables, each way, and between the segments that a long block is
% split into. Large constants must stay within reach too. The answers are from Python.
% machines: b5500
begin
    file out printer 1(2, 15);
    procedure show(n); value n; integer n; write(printer, <i12>, n);
    integer x, m;
    define
        one(c) = x := (x | 31 + c) mod m #,
        ten(c) = one(c); one(c); one(c); one(c); one(c); one(c); one(c); one(c); one(c); one(c) #,
        fifty(c) = ten(c); ten(c); ten(c); ten(c); ten(c) #,
        many(c) = fifty(c); fifty(c); fifty(c); fifty(c) #;
    integer i;
    label again;
    procedure looping; for i := 1 step 1 until 3 do begin many(1) end;
    procedure choosing; if i = 1 then begin many(2) end else begin many(3) end;
    x := 1;
    m := 1000003;
    looping;
    show(x);
    for i := 1, 2 do
        choosing;
    show(x);
    i := 0;
again:
    many(4); many(4); many(4); many(4);
    i := i + 1;
    if i < 3 then
        go to again;
    show(x);
    for i := 2, 0, 1 do
        case i of begin begin many(5) end; begin many(6) end; begin many(7) end end;
    show(x);
    for i := 1 step 1 until 2 do begin many(100001); many(100002) end;
    show(x)
end.

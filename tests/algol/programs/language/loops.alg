% FOR by the Revised Report's section 4.6.4, and WHILE, DO and THRU. Worked by hand.
begin
    file out line 4 (2, 15);
    integer i, n, s; real x; integer array seen[1:20], a[0:1];
    procedure note(v); value v; real v; begin n := n + 1; seen[n] := v end;
    procedure show;
    begin
        integer k;
        write(line, <20i4>, for k := 1 step 1 until n do seen[k]);
        n := 0
    end;
    for i := 1 step 2 until 7 do note(i); note(i); show;
    for i := 3 step -1 until 1, 10, 20 step 5 until 30, i + 1 while i < 38 do note(i); show;
    for i := 1 step 1 until 0 do note(99); note(i); show;
    s := -3; for i := 10 step s until 1 do note(i); show;
    for i := 1 step i until 20 do note(i); show;
    s := 3; for i := 1 step 1 until s do begin note(i); s := 5 end; show;
    for i := 1 step 3 while i < 9 do note(i); show;
    for x := 0.5 step 0.25 until 1 do note(100 | x); show;
    for a[1] := 1 step 1 until 3 do note(a[1]); show;
    i := 3; while i > 0 do begin note(i); i := i - 1 end; show;
    do note(i := i + 2) until i > 5; show;
    thru 3 do note(7); thru 0 do note(8); show;
    for i := 1 step 1 until 9 do if i = 4 then go to found;
found:
    note(i); show
end.

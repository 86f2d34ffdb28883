% Every way from one routine to another, each a known number of times. The tests name its lines.
begin
    file out printer 1(2, 15);
    integer array squares[-2:3], grid[1:2, 5:7];
    integer i, total, escapes;
    real third;
    Boolean done;
    alpha word;
    label escaped, again;

    integer procedure factorial(n);
    value n; integer n;
        if n = 0 then
            factorial := 1
        else
            factorial := n times factorial(n - 1);

    integer procedure twice(x, y);
    integer x, y;
    begin
        integer kept;
        kept := x + y;
        twice := kept + x - y
    end;

    procedure dive(depth, way_out);
    value depth; integer depth; label way_out;
        if depth = 0 then
            go to way_out
        else
            dive(depth - 1, way_out);

    procedure fill_from(first, last);
    value first, last; integer first, last;
    begin
        real array part[first:last];
        integer k;
        for k := first step 1 until last do
            part[k] := k / 2;
        third := part[last] / 15
    end;

    for i := -2 step 1 until 3 do
        squares[i] := i times i;
    grid[2, 6] := 26;
    word := "ALGOL";
    done := true;
    fill_from(8, 10);
    for i := 1 step 1 until 300 do
        total := total + twice(factorial(3), i);
again:
    dive(5, escaped);
    total := 0;
escaped:
    escapes := escapes + 1;
    if escapes lss 200 then
        go to again;
    write(printer, <2i6>, total, escapes)
end.

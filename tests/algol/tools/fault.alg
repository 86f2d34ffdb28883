% The third call has a subscript that is out of bounds.
begin
    integer array a[1:4];
    integer i;

    procedure put(where, what);
    value where, what; integer where, what;
        a[where] := what;

    for i := 1 step 1 until 3 do
        put(2 times i, 10 times i)
end.

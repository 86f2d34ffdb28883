% SAVE arrays are never overlaid, so these cannot all be used.
% machines: b5500
% status: 3
% stderr: out of memory: no room for 1000 words
begin
    file out printer 1(2, 15);
    procedure show(n); value n; integer n; write(printer, <i12>, n);
    save array a[0:39, 0:999];
    integer i;
    show(1);
    for i := 0 step 1 until 39 do
        a[i, 0] := i
end.

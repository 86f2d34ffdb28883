% A stream procedure writes just past its row. That is found when memory is next sought.
% machines: b5500
% status: 3
% stderr: a stream procedure has written outside its row
begin
    file out printer 1(2, 15);
    procedure show(n); value n; integer n; write(printer, <i12>, n);
    array a[0:999], b[0:39, 0:999];
    integer i;
    stream procedure wild(last);
    begin
        di := last;
        ds := 16 lit "0"
    end;
    show(1);
    wild(a[999]);
    for i := 0 step 1 until 39 do
        b[i, 0] := 1
end.

% A stream procedure writes on from a variable, over the PRT and all the code above it.
% machines: b5500
% status: 3
% stderr: a stream procedure has written outside its row
begin
    file out printer 1(2, 15);
    procedure show(n); value n; integer n; write(printer, <i12>, n);
    integer i;
    stream procedure wild(start);
    begin
        di := start;
        63(63(63(ds := 8 lit "ABCDEFGH")))
    end;
    show(1);
    wild(i)
end.

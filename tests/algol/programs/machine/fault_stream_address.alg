% A stream procedure takes a small number for an address, which is protected.
% machines: b5500
% status: 3
% stderr: invalid address
% stderr: in wild
begin
    file out printer 1(2, 15);
    procedure show(n); value n; integer n; write(printer, <i12>, n);
    stream procedure wild(address); value address;
    begin
        di := address;
        ds := 8 lit "ABCDEFGH"
    end;
    show(1);
    wild(5)
end.

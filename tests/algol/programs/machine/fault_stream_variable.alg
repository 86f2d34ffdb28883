% Characters that look like an absent descriptor are left in a variable.
% machines: b5500
% status: 3
% stderr: flag bit
begin
    file out printer 1(2, 15);
    procedure show(n); value n; integer n; write(printer, <i12>, n);
    alpha v;
    stream procedure put(v);
    begin
        di := v;
        ds := 8 lit "JOHNSONS"
    end;
    show(1);
    put(v);
    show(v)
end.

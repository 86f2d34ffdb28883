% A row is longer than a descriptor can say.
% machines: b7700
% status: 3
% stderr: cannot have 5000000 words
begin
    file out printer 1(2, 15);
    integer n;
    n := 5000000;
    write(printer, <"BEFORE">);
    begin
        array a[1:n];
        a[1] := 1
    end
end.

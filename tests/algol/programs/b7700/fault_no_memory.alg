% A row is larger than memory.
% machines: b7700
% options: --set memory=32K
% status: 3
% stderr: no room for 50000 words
begin
    file out printer 1(2, 15);
    array a[1:50000];
    write(printer, <"BEFORE">);
    a[1] := 1
end.

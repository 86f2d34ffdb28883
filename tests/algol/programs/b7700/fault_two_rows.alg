% Each row fits in memory, but a string operator needs both at once.
% machines: b7700
% options: --set memory=32K
% status: 3
% stderr: out of memory
begin
    file out printer 1(2, 15);
    array a, b[0:14999];
    pointer p, q;
    p := pointer(a);
    q := pointer(b);
    write(printer, <"BEFORE">);
    replace p by q for 100 words
end.

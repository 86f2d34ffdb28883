% machines: b7700
% status: 2
% stderr: stream procedure
begin
    array a[0:1];
    stream procedure p(a); begin di := a; ds := lit "A" end;
    p(a)
end.

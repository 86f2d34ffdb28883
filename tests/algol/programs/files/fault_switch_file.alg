% A switch file counts from 0.
% status: 3
% stderr: a switch has no element for this index
begin
    file a(1, 1), b(1, 1);
    switch file s := a, b;
    rewind(s[2])
end.

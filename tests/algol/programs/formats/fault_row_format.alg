% A field that passes the end of an array row.
% status: 3
% stderr: or the array row
begin
    array a[0:0];
    write(a[*], <i9>, 1)
end.

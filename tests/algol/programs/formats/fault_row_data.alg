% An array row has no second record.
% status: 3
% stderr: bad data in an array row
begin
    array a[0:0];
    integer i;
    read(a[*], <i1 / i1>, i, i)
end.

% Seventeen transfers are set aside at once.
% status: 3
% stderr: nested more than 16 deep
begin
    array a[0:0];
    integer procedure deeper(n); value n; integer n;
        if n > 0 then write(a[*], <i1>, deeper(n - 1));
    deeper(17)
end.

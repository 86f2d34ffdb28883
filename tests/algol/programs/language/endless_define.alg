% status: 2
% stderr: endless_define.alg:6:10: error: DEFINEs are expanded more than 100 deep
begin
    integer i;
    define again = 1 + again #;
    i := again
end.

% This would expand to ten thousand million statements.
% status: 2
% stderr: error: the program's DEFINEs expand to more than 4000000 characters
begin
    integer i;
    define ten(x) = x x x x x x x x x x #;
    ten(ten(ten(ten(ten(ten(ten(ten(ten(ten(i := 1;))))))))))
end.

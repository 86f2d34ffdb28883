% A program that has another sign for powers means a product by its stars: 3 x 4 and 3 squared.
% stderr: '*' is taken as a product
begin
    file out line 4 (2, 15);
    integer i;
    i := 3;
    write(line, <3i4>, i * 4, i ** 2, i ^ 2)
end.

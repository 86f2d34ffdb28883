% Without one, the star is the machine's power: 3 to the 4th is 81.
% stderr: star_as_power.alg:7:25: note: '*' is taken as a power
begin
    file out line 4 (2, 15);
    integer i;
    i := 3;
    write(line, <i4>, i * 4)
end.

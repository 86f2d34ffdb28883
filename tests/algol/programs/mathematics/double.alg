% The DOUBLE statement. By hand, (10^11 + 1)^2 - 10^22 is 200000000001; and the digits of pi after
% 3.1415926535 are 8979323846.
begin
    file out printer 1 (2, 15);
    real high, low; array a[1:2];
    double(100000000001, 0, 100000000001, 0, |, , 1@22, -, :=, high, low);
    write(printer, <I13>, high);
    double(, 3.14159265358979323846264, , -3.1415926535, +, , 1@20, |, :=, a[1], a[2]);
    write(printer, <I13>, a[1]);
    double(1, 0, 3, 0, /, :=, high, low);
    double(high, low, , 0.33333333333333333, -, , 1@20, |, :=, high, low);
    write(printer, <I13>, high);
    high := 1; low := 2;
    double(high, low, :=, low, high);
    write(printer, <2I2>, high, low)
end.

% The I and F phrases. The answers are worked out by hand.
begin
    file out printer 1(2, 15);
    write(printer, <5(i5, ":")>, 0, 7, -7, 99999, -9999);
    write(printer, <4(i3, ":")>, 1000, -100, 2.5, -0.4);
    write(printer, <i13, i16>, 549755813887, 1@14);
    write(printer, <4(f8.2, ":")>, 0, 3.14159, -0.125, 99.996);
    write(printer, <f4.0, f5.3, f4.3, f5.3, f3.3>, 12.5, 0.25, 0.25, -0.25, 0.25);
    write(printer, <2f6.2, f7.2>, 999.99, 999.996, -0.001);
    write(printer, <f24.20, f20.1>, 0.0009765625, 1@15);
    write(printer, <f12.9>, 1@-40)
end.

% Bounds, rows and array parameters (Revised Report, sections 5.2 and 4.7.5.3). Worked by hand.
begin
    file out line 4 (2, 15);
    integer i, j, k, n, evaluations;
    integer procedure counted(v); value v; integer v; begin evaluations := evaluations + 1; counted := v end;
    integer procedure corner(m, row, column); integer array m; integer row, column;
        corner := m[row, column];
    integer procedure relay(m); integer array m; relay := corner(m, -1, 11);
    integer procedure first_from_zero(v); array v[0]; first_from_zero := v[0];
    integer procedure at(v, index); array v[*]; integer index; at := v[index];
    integer procedure spoil(m); value m; integer array m; begin m[0, 10] := 999; spoil := m[1, 12] end;
    n := 1;
    begin
        integer array m[-n:n, 10:counted(12)], c[0:1, 1:2, 2:3];
        array p, q[counted(1):3];
        for i := -1 step 1 until 1 do for j := 10 step 1 until 12 do m[i, j] := 100 | i + j;
        for i := 0, 1 do for j := 1, 2 do for k := 2, 3 do c[i, j, k] := 100 | i + 10 | j + k;
        write(line, <3i5>, m[-1, 10], m[0.6, 11.4], c[1, 2, 3]);
        write(line, <3i5>, corner(m, 1, 12), relay(m), evaluations);
        write(line, <3i5>, first_from_zero(m[1, *]), at(m[0, *], 11), at(c[1, 1, *], 2));
        write(line, <2i5>, spoil(m), m[0, 10]);
        i := 1; p[i] := i := 2; q[i + 1] := 5;
        write(line, <4i5>, p[1], p[2], q[3], q[i - 1]);
        begin
            integer array n[1:n + 1];
            n[2] := 8; write(line, <i5>, n[2])
        end
    end
end.

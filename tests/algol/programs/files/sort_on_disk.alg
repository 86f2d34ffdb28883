% These records fill several rows. The sum of place x serial number is from Python's stable sort.
begin
    file out line 1(2, 15);
    integer made, given, wrong, last_key, last_serial, sum;
    Boolean procedure supply(a); array a[0];
        if made = 230 then supply := true
        else
        begin
            made := made + 1;
            a[0] := (made times 37) mod 101;
            a[49] := made
        end;
    procedure take(ended, a); value ended; Boolean ended; array a[0];
        if ended then write(line, <3i9>, given, wrong, sum)
        else
        begin
            given := given + 1;
            if a[0] < last_key or a[0] = last_key and a[49] leq last_serial then
                wrong := wrong + 1;
            last_key := a[0];
            last_serial := a[49];
            sum := sum + given times last_serial
        end;
    procedure high(a); array a[0]; a[0] := 999;
    Boolean procedure before(a, b); array a, b[0]; before := a[0] leq b[0];
    sort(take, supply, 0, high, before, 50, 2000)
end.

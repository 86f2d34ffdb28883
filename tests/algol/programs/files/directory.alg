% A new file is found by SEARCH only once it is locked or has left a block as SAVE, when it replaces
% the old one. Each line is SEARCH's reply: presence, record, block and last record.
% stderr: the job wrote 1 record to A/KEPT; to keep that, give --file KEEP=PATH
begin
    file out line 1(2, 15);
    file probe disk serial (1, 0, 0);
    array reply[0:6];
    integer n;
    procedure show(suffix); value suffix; alpha suffix;
    begin
        fill probe with "A      ", suffix;
        search(probe, reply[*]);
        if reply[0] < 0 then write(line, <i6>, reply[0])
        else write(line, <4i6>, reply[0], reply[3], reply[4], reply[5])
    end;
    procedure make(records, locking); value records, locking; integer records; Boolean locking;
    begin
        file new disk serial [2:records] "A" "B" (2, records + 1, 30);
        integer i;
        for i := 1 step 1 until records do write(new, *, i);
        if locking then lock(new)
    end;
    make(2, false);  show("B      ");
    make(2, true);   show("B      ");
    make(4, false);  show("B      ");
    make(5, true);   show("B      ");
    space(probe, 3);
    read(probe, *, n);
    write(line, <i6>, n);
    close(probe, purge);
    show("B      ");
    begin
        save file keep disk serial [1:1] "A" "KEPT" (1, 10);
        write(keep, *, 1)
    end;
    show("KEPT   ")
end.

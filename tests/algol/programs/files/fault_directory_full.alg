% Each locked file keeps its entry.
% status: 3
% stderr: a job cannot have more than 200 files at once
begin
    file f disk [1:1] (1, 1);
    integer i;
    for i := 0 step 1 until 200 do
    begin
        fill f with i;
        write(f, *, i);
        lock(f)
    end
end.

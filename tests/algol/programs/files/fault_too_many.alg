% Each activation has a file of its own.
% status: 3
% stderr: a job cannot have more than 511 files at once
begin
    procedure descend;
    begin
        file f(1, 1);
        descend
    end;
    descend
end.

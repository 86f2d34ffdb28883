% Each misuse of a file is reported.
% status: 2
% stderr: a file is needed here
% stderr: expected SAVE, RELEASE, PURGE or *
% stderr: COLOUR is not a file attribute
% stderr: a file is filled with at most six values
% stderr: REWIND takes no action labels
begin
    file f(1, 10);
    integer i;
    label l;
    rewind(i);
    close(f, i);
    i := f.colour;
    fill f with 1, 2, 3, 4, 5, 6, 7;
    rewind(f) [l];
l:
end.

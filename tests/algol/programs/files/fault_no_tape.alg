% Records as long as these are not cards.
% status: 3
% stderr: there is no file for file DATA
begin
    file in data(2, 100);
    read(data)
end.

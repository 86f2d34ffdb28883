% A disk file with no areas must exist.
% status: 3
% stderr: fault_no_file.alg:7
% stderr: there is no file for file OLD
begin
    file old disk serial (1, 10);
    read(old)
end.

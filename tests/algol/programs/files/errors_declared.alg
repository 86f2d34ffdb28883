% Each fault in a file's declaration is reported.
% status: 2
% stderr: there is no file type 27
% stderr: each half of a file's title has at most 7 characters
begin
    file f 27(1, 10);
    file g "ABCDEFGH" (1, 10);
    rewind(f)
end.

% Each mistake in a format or a transfer is reported.
% status: 2
% stderr: this phrase needs a width
% stderr: this phrase needs a point and its decimals
% stderr: expected an editing phrase
% stderr: may be at most 4095
% stderr: expected ')' to end the format
begin
    format a(i, x2);
    format b(f8);
    format c(q5);
    format d(x5000);
    format e(2(i1);
end.

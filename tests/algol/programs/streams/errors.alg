% machines: b5500
% status: 2
% stderr: a count in a stream procedure is an integer from 0 to 63
% stderr: expected a parameter or LOCAL of this stream procedure
% stderr: this JUMP OUT leaves 2 of the 1 nests around it
% stderr: the count of a LIT must be a number
% stderr: the label nowhere stands before no statement
begin
    integer outside;
    stream procedure p(n); value n;
    begin
        ds := 64 chr;
        si := outside;
        3(jump out 2);
        ds := n lit "A"
    end;
    stream procedure q(a);
    begin label nowhere; go to nowhere end;
    p(1)
end.

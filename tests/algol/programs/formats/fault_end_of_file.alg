% A READ past the last card, with no action label.
% status: 3
% stderr: end of file on file CARDS
begin
    file in cards(2, 10);
    integer i;
    read(cards, <i1 / i1>, i, i)
end.

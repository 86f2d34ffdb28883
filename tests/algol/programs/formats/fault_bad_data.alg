% A letter in a number, with only a label for the end of the file.
% status: 3
% stderr: bad data on file CARDS
begin
    file in cards(2, 10);
    integer i;
    label ended;
    read(cards, <i3>, i) [ended];
ended:
end.

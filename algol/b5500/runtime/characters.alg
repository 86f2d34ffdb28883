% Characters in rows, by character mode in line. Each CODE marks the stack, pushes its operands and
% enters with CMN, which pushes a return word. So the last operand is at F - 1. Character mode
% checks no bounds, and an index has only ten bits, so each procedure checks its own.

define
    row_characters(a) = 8 | code(a).size_bits #,
    word_of_character(a, i) = reference(a[(i).[12:10]]) #,
    place_in_word(i) = (i).[2:3] #,
    most_row_characters = 8191 #,
    longest_transfer = 63 #,
    longest_fill = 504 #;

integer procedure character(a, i);
value i; array a[0]; integer i;
begin
    if i < 0 or i > most_row_characters then
        fault(fault_index, 0);
    % The result is the 0 under the mark, at F - 4.
    character := code(0, "MKS", word_of_character(a, i), place_in_word(i), "CMN",
                      "RSA 2", "CRF 1", "SFS 0", "SED 4", "SFD 7", "TRS 1", "CMX")
end;

procedure set_character(a, i, c);
value i, c; array a[0]; integer i, c;
begin
    if i < 0 or i > most_row_characters then
        fault(fault_index, 0);
    % CMN takes the destination from the last operand.
    code("MKS", c, place_in_word(i), word_of_character(a, i), "CMN",
         "CRF 2", "SFD 0", "SES 3", "SFS 7", "TRS 1", "CMX")
end;

procedure move_characters(source, i, destination, j, count);
value i, j, count; array source, destination[0]; integer i, j, count;
begin
    integer most, part;
    if count > 0 then
        if i < 0 or j < 0 or i + count > row_characters(source) or
           j + count > row_characters(destination) then
            fault(fault_index, 0);
    % The machine holds a word of each string in a register. So a transfer must stop before it
    % comes to read what it has itself written.
    most := longest_transfer;
    if j > i and j - i < most then
        if code(source).f_bits = code(destination).f_bits then
            most := j - i;
    while count > 0 do
    begin
        part := if count < most then count else most;
        code("MKS", word_of_character(source, i), place_in_word(i), part,
             place_in_word(j), word_of_character(destination, j), "CMN",
             "CRF 2", "SFD 0", "RSA 5", "CRF 4", "SFS 0", "CRF 3", "TRS 0", "CMX");
        i := i + part;
        j := j + part;
        count := count - part
    end
end;

procedure fill_characters(a, i, count, c);
value i, count, c; array a[0]; integer i, count, c;
begin
    define four_ones = 266305 #;    % The characters 1111.
    integer half, part;
    if count > 0 then
        if i < 0 or i + count > row_characters(a) then
            fault(fault_index, 0);
    half := c.[5:6] | four_ones;
    while count > 0 do
    begin
        part := if count < longest_fill then count else longest_fill;
        % The word of eight characters is at F - 5, and is made from the half word at F - 6.
        code("MKS", half, half, part.[8:6], place_in_word(part),
             place_in_word(i), word_of_character(a, i), "CMN",
             "SES 6", "SFS 4", "SED 5", "TRS 4", "RDA 1", "CRF 2", "SFD 0",
             "CRF 4", "BNS 3", "SES 5", "TRS 8", "ENS", "SES 5", "CRF 3", "TRS 0", "CMX");
        i := i + part;
        count := count - part
    end
end;

procedure move_words(source, i, destination, j, count);
value i, j, count; array source, destination[0]; integer i, j, count;
    if count > 0 then
    begin
        if i + count > code(source).size_bits or j + count > code(destination).size_bits then
            fault(fault_index, 0);
        code("MKS", reference(source[i]), reference(destination[j]), count.[9:4], count, "CMN",
             "RSA 4", "RDA 3", transfer_counted_words, "CMX")
    end;

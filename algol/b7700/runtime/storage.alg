% The B7700's arrays. The control program keeps them: see control/arrays.alg. An array's number is
% the address of its original descriptor, and all that the job holds are copies.

integer first_constant_row, longest_row, first_file_segment, last_file_segment;

procedure start_machine;
begin
    first_constant_row := code("VALC constant_rows");
    longest_row := most_row_words;
    first_file_segment := code("VALC job_segments");
    last_file_segment := first_overlay_segment - 1
end;

% No word's address is ever known to the job, so even a saved array is free to move.
integer procedure new_array(size, options);
value size, options; integer size, options;
    new_array := code("MKST", "NAMC make_array", size, options geq array_lasting, "ENTR");

procedure add_dimension(number, size);
value number, size; integer number, size;
    code("MKST", "NAMC extend_array", number, size, "ENTR");

procedure free_array(number);
value number; integer number;
    code("MKST", "NAMC forget_array", number, "ENTR");

integer procedure array_mark;
    array_mark := code("VALC array_count");

procedure release_arrays(mark);
value mark; integer mark;
    if mark lss code("VALC array_count") then
        code("MKST", "NAMC forget_arrays", mark, "ENTR");

define descriptor_bits(a) = (code(a, 0, "STAG")) #;

integer procedure row_number(a);
array a[0];
begin
    real descriptor;
    descriptor := descriptor_bits(a);
    row_number := if descriptor.presence_bit = 1 then original_of_row(descriptor.address_bits)
        else descriptor.address_bits
end;

integer procedure row_size(a);
array a[0];
    row_size := descriptor_bits(a).extent_bits;

integer procedure free_words;
    free_words := code("VALC unused_words");

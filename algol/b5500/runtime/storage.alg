% Arrays. Each has a record of two words: its mother, and a link. The control program gives a row
% memory when it is first touched.

define
    most_row_words = 1023 #,
    records_at_a_time = 16 #,
    % A record keeps a row of up to this size when it is freed. A procedure's array is then often
    % made again with no interrupt.
    longest_kept_row = 128 #,
    record_link(number) = (number) + 1 #,
    discard_rows(first, count) = code(communicate(request_discard, first, count, 0), "DEL") #;

integer
    first_constant_row,     % The generator sets this.
    array_mark,             % How many arrays are in the chain from latest_array.
    latest_array,
    spare_records;

% The control program has done it all.
procedure start_machine;
begin
end;

integer procedure longest_row;
    longest_row := most_row_words;

integer procedure free_words;
    free_words := communicate(request_free_words, 0, 0, 0);

integer procedure row_number(a);
array a[0];
    row_number := code(a).f_bits;

integer procedure row_size(a);
array a[0];
    row_size := code(a).size_bits;

procedure add_spare_records;
begin
    integer first, i;
    first := communicate(request_space, 2 | records_at_a_time, 0, 0);
    for i := first step 2 until first + 2 | records_at_a_time - 2 do
    begin
        store_operand(record_link(i), spare_records);
        spare_records := i
    end
end;

% The mother of a row of zeros that has no memory yet.
procedure make_mother(number, size, saved);
value number, size, saved; integer number, size, saved;
    store_flagged(number, 0 & saved[43:0:1] & size[39:9:10] & number[29:14:15]);

procedure check_row_size(size);
value size; integer size;
    if size < 1 or size > most_row_words then
        fault(fault_array_size, size);

integer procedure new_array(size, options);
value size, options; integer size, options;
begin
    integer number;
    real mother;
    check_row_size(size);
    if spare_records = 0 then
        add_spare_records;
    number := spare_records;
    spare_records := memory_word(record_link(number));
    mother := memory_word(number);
    if mother.presence_bit = 1 and mother.size_bits = size and options.[0:1] neq array_saved then
    begin
        row(number)[0] := 0;
        move_words(row(number), 0, row(number), 1, size - 1)
    end
    else
    begin
        if mother.c_bits neq 0 then
            discard_rows(number, 1);
        make_mother(number, size, options.[0:1])
    end;
    if options < array_lasting then
    begin
        store_operand(record_link(number), latest_array);
        latest_array := number;
        array_mark := array_mark + 1
    end;
    new_array := number
end;

% Each row so far becomes a dope vector, which stays in memory.
procedure add_dimension(number, size);
value number, size; integer number, size;
begin
    real mother;
    integer first, i;
    check_row_size(size);
    mother := memory_word(number);
    if mother.dope_bit = 1 then
    begin
        for i := 0 step 1 until mother.size_bits - 1 do
            add_dimension(mother.c_bits + i, size)
    end
    else
    begin
        if mother.c_bits neq 0 then
            discard_rows(number, 1);
        first := communicate(request_space, mother.size_bits, 0, 0);
        for i := first step 1 until first + mother.size_bits - 1 do
            make_mother(i, size, mother.saved_bit);
        mother.presence_bit := 1;
        mother.dope_bit := 1;
        mother.c_bits := first;
        store_flagged(number, mother)
    end
end;

% Gives back all that lies under a dope vector.
procedure discard_dimensions(dope);
value dope; real dope;
begin
    integer i;
    if memory_word(dope.c_bits).dope_bit = 1 then
        for i := 0 step 1 until dope.size_bits - 1 do
            discard_dimensions(memory_word(dope.c_bits + i));
    discard_rows(dope.c_bits, dope.size_bits)
end;

procedure free_array(number);
value number; integer number;
begin
    real mother;
    mother := memory_word(number);
    if mother.dope_bit = 1 then
        discard_dimensions(mother);
    if mother.c_bits neq 0 and
       (mother.dope_bit = 1 or mother.saved_bit = 1 or mother.size_bits > longest_kept_row) then
        discard_rows(number, 1);
    store_operand(record_link(number), spare_records);
    spare_records := number
end;

procedure release_arrays(mark);
value mark; integer mark;
begin
    integer number;
    while array_mark > mark do
    begin
        number := latest_array;
        latest_array := memory_word(record_link(number));
        array_mark := array_mark - 1;
        free_array(number)
    end
end;

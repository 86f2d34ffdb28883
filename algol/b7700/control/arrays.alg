% Making arrays, and giving them back. An array of several dimensions is a fixed area of original
% descriptors, one for each of its parts. The original descriptor of a whole array is in a pair of
% words, whose second links it to the array made before it, or to the next free pair.

integer
    array_count,    % of those that last only as long as their blocks
    latest_array,
    free_pairs;

% Up to this many words are given memory at once, which costs less than an interrupt later.
define eager_words = 1024 #;

procedure check_row_size(size);
value size; integer size;
    if size lss 1 or size gtr most_row_words then
        fault_job(fault_array_size, size);

% Writes the original descriptors of so many new rows.
procedure describe_rows(first, count, size);
value first, count, size; integer first, count, size;
begin
    integer original;
    for original := first step 1 until first + count - 1 do
        put_tagged(original, descriptor_tag, 0 & size[39:19:20]);
    if count times size leq eager_words and is_plentiful(count times size) then
        for original := first step 1 until first + count - 1 do
            make_present(original)
end;

procedure release_pair(pair);
value pair; integer pair;
begin
    put_word(pair, 0);
    put_word(pair + 1, free_pairs);
    free_pairs := pair
end;

integer procedure new_pair;
begin
    define pair_words = 64 #;
    integer first, pair;
    if free_pairs = 0 then
    begin
        first := new_area(pair_words, fixed_area) + header_words;
        for pair := first step 2 until first + pair_words - 2 do
            release_pair(pair)
    end;
    new_pair := free_pairs;
    free_pairs := memory_word(free_pairs + 1)
end;

save integer procedure make_array(size, lasting);
value size, lasting; integer size; Boolean lasting;
begin
    integer pair;
    check_row_size(size);
    make_array := pair := new_pair;
    describe_rows(pair, 1, size);
    if not lasting then
    begin
        put_word(pair + 1, latest_array);
        latest_array := pair;
        array_count := array_count + 1
    end
end;

Boolean procedure has_parts(descriptor);
value descriptor; real descriptor;
    has_parts := if descriptor.presence_bit = 0 then false
        else area_kind(descriptor.address_bits - header_words) = fixed_area;

% Gives back the memory and the disk of an array, or of a part of one, and leaves it absent.
procedure release_part(original);
value original; integer original;
begin
    real descriptor;
    integer first, words, part;
    descriptor := memory_bits(original);
    first := descriptor.address_bits;
    words := descriptor.extent_bits;
    if has_parts(descriptor) then
        for part := first step 1 until first + words - 1 do
        begin
            release_part(part);
            put_word(part, 0)
        end;
    if descriptor.presence_bit = 0 then
        release_home(first, words)
    else
    begin
        release_home(area_home(first - header_words), words);
        release_area(first - header_words)
    end;
    move_original(original, 0)
end;

save procedure extend_array(original, size);
value original, size; integer original, size;
begin
    real descriptor;
    integer count, area, part;
    check_row_size(size);
    descriptor := memory_bits(original);
    count := descriptor.extent_bits;
    if has_parts(descriptor) then
        for part := 0 step 1 until count - 1 do
            extend_array(descriptor.address_bits + part, size)
    else
    begin
        release_part(original);
        area := new_area(count, fixed_area);
        put_owner(area, original, 0);
        put_tagged(original, descriptor_tag, present_descriptor(area + header_words, count));
        describe_rows(area + header_words, count, size)
    end
end;

save procedure forget_array(pair);
value pair; integer pair;
begin
    release_part(pair);
    release_pair(pair)
end;

save procedure forget_arrays(mark);
value mark; integer mark;
begin
    integer pair;
    while array_count gtr mark do
    begin
        pair := latest_array;
        latest_array := memory_word(pair + 1);
        array_count := array_count - 1;
        forget_array(pair)
    end
end;

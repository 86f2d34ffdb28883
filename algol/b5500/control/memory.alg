% The heap. Free blocks are joined when a search passes over them. What can be overlaid is taken
% from the low end and what cannot from the high end, so that fixed blocks do not break up the rest.

integer
    memory_size,
    rover;      % The block at which the next search begins.

procedure start_heap;
begin
    if stack_base - 1 > heap_start then
        store_operand(heap_start, header_of(free_block, stack_base - 1 - heap_start, 0));
    store_operand(stack_base - 1, header_of(fixed_block, prt_end - stack_base + 1, 0));
    store_operand(prt_end, header_of(free_block, memory_size - prt_end, 0));
    rover := heap_start;
    next_slot := 1
end;

% A stream procedure that runs off its row may have written over the header.
integer procedure length_of(block);
value block; integer block;
begin
    integer length;
    length := memory_word(block).length_bits;
    if length = 0 or block + length > memory_size or not is_unflagged(block) then
        fail(fault_overwritten, 0);
    length_of := length
end;

define is_free(block) = memory_word(block).kind_bits = free_block #;

% The length of a free block, once those that follow it are joined to it.
integer procedure joined_length(block);
value block; integer block;
begin
    integer next;
    next := block + length_of(block);
    while if next < memory_size then is_free(next) else false do
        next := next + length_of(next);
    if rover > block and rover < next then
        rover := block;
    store_operand(block, header_of(free_block, next - block, 0));
    joined_length := next - block
end;

% The first or the last free block from this one on that is long enough, or 0.
integer procedure find_free(block, length, wants_last);
value block, length, wants_last; integer block, length; Boolean wants_last;
begin
    integer found;
    while block < memory_size and (found = 0 or wants_last) do
    begin
        if is_free(block) then
            if joined_length(block) geq length then
                found := block;
        block := block + length_of(block)
    end;
    find_free := found
end;

% Gives the address of the first word after the header.
integer procedure allocate(kind, words, owner);
value kind, words, owner; integer kind, words, owner;
begin
    integer block, length, spare;
    length := words + 1;
    if kind neq fixed_block then
        block := find_free(rover, length, false);
    if block = 0 then
        block := find_free(heap_start, length, kind = fixed_block);
    if block = 0 then
        block := make_room(length, kind = fixed_block);
    if block = 0 then
        fail(fault_no_memory, words);
    spare := length_of(block) - length;
    if kind = fixed_block then
    begin
        if spare > 0 then
            store_operand(block, header_of(free_block, spare, 0));
        block := block + spare
    end
    else
    begin
        if spare > 0 then
            store_operand(block + length, header_of(free_block, spare, 0));
        rover := block
    end;
    store_operand(block, header_of(kind, length, owner));
    allocate := block + 1
end;

integer procedure count_free_words;
begin
    integer block, count;
    block := heap_start;
    while block < memory_size do
    begin
        if is_free(block) then
            count := count + length_of(block);
        block := block + length_of(block)
    end;
    count_free_words := count
end;

% Each word is copied from the one before.
procedure clear_words(address, count);
value address, count; integer address, count;
begin
    store_operand(address, 0);
    count := count - 1;
    code("MKS", address, address + 1, count.[9:4], count, "CMN",
         "RSA 4", "RDA 3", transfer_counted_words, "CMX")
end;

% Gives back the memory and disk of some rows whose mothers lie together.
procedure discard(first, count);
value first, count; integer first, count;
begin
    integer number, slot, block;
    real mother;
    for number := first step 1 until first + count - 1 do
    begin
        mother := memory_word(number);
        slot := mother.c_bits;
        if mother.presence_bit = 1 then
        begin
            block := mother.c_bits - 1;
            if length_of(block) neq mother.size_bits + 1 then
                fail(fault_overwritten, 0);
            slot := memory_word(block).slot_bits;
            if memory_word(block).kind_bits = row_block then
                rover := block;
            store_operand(block, header_of(free_block, mother.size_bits + 1, 0))
        end;
        if slot neq 0 then
            free_slot(slot, mother.size_bits);
        store_flagged(number, 0 & mother[39:39:10] & number[29:14:15])
    end
end;

% ---- Slots: the places of overlaid rows, in segments from the first overlay segment ----
%
% There is a list of free slots for each length. A free slot's first word is the next in its list.

integer next_slot;

define
    slot_length(words) = (words + segment_words - 1) div segment_words #,
    slot_link = slot_lists + 37 #;

integer procedure take_slot(words);
value words; integer words;
begin
    integer slot;
    slot := memory_word(slot_lists + slot_length(words));
    if slot neq 0 then
    begin
        use_disk(true, slot_link, 1, first_overlay_segment + slot);
        store_operand(slot_lists + slot_length(words), memory_word(slot_link))
    end
    else
    begin
        slot := next_slot;
        next_slot := next_slot + slot_length(words);
        if next_slot > overlay_segments then
            halt(fault_no_disk, 0)
    end;
    take_slot := slot
end;

procedure free_slot(slot, words);
value slot, words; integer slot, words;
begin
    store_operand(slot_link, memory_word(slot_lists + slot_length(words)));
    use_disk(false, slot_link, 1, first_overlay_segment + slot);
    store_operand(slot_lists + slot_length(words), slot)
end;

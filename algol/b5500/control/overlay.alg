% Making room. A run of blocks is chosen; its rows are written to the disk and its code is dropped.
% Then each word of the job's stack and PRT that pointed into the run is made absent. No other word
% can, for a mother is changed directly and the job keeps no descriptor in a row.

integer
    hand,           % The search for a run starts here, and so goes round the heap.
    code_words,     % That are in the heap.
    run_start, run_end;

Boolean procedure is_mother(number);
value number; integer number;
    is_mother := if number < segment_table or number geq memory_size then false
                 else not is_unflagged(number) and memory_word(number).is_not_data = 0 and
                      memory_word(number).f_bits = number;

% The first word at or after an address that has its flag bit set.
define next_flagged(address) = code(address, "FBS").c_bits #;

define stack_end = (if top > main_frame or main_frame = 0 then top else suspended_top + 1) #;

% An indexed descriptor may be about to go to character mode, which keeps a bare address. So its
% row is fixed in place while room is made.
procedure change_indexed_rows(from_kind, to_kind);
value from_kind, to_kind; integer from_kind, to_kind;
begin
    integer address, limit, block;
    real word;
    limit := stack_end;
    address := next_flagged(stack_base);
    while address < limit do
    begin
        word := memory_word(address);
        if word.is_not_data = 0 and word.size_bits = 0 then
            if is_mother(word.f_bits) then
                if memory_word(word.f_bits).presence_bit = 1 then
                begin
                    block := memory_word(word.f_bits).c_bits - 1;
                    if memory_word(block).kind_bits = from_kind and
                       memory_word(block).owner_bits = word.f_bits then
                        store_operand(block, memory_word(block) & to_kind[46:1:2])
                end;
        address := next_flagged(address + 1)
    end
end;

% A return word's C may be just past the end of its segment.
define holds(block, length, address) = (address > block and address leq block + length) #;

% Finds the first or the last run from an address on that is just long enough.
Boolean procedure find_run(first, length, wants_last, spares_code);
value first, length, wants_last, spares_code;
integer first, length; Boolean wants_last, spares_code;
begin
    integer start, block, next, kind;
    run_start := 0;
    start := block := heap_start;
    while block < memory_size and (run_start = 0 or wants_last) do
    begin
        next := block + length_of(block);
        kind := memory_word(block).kind_bits;
        if next leq first or kind = fixed_block or
           kind = code_block and (spares_code or holds(block, next - block, job_c)) then
            start := next
        else if next - start geq length then
        begin
            while next - start - length_of(start) geq length do
                start := start + length_of(start);
            run_start := start;
            run_end := next
        end;
        block := next
    end;
    find_run := run_start neq 0
end;

procedure send_away(block);
value block; integer block;
begin
    real header, mother;
    integer owner, slot;
    header := memory_word(block);
    owner := header.owner_bits;
    if header.kind_bits = code_block then
    begin
        if owner geq segment_count then
            fail(fault_overwritten, 0);
        store_operand(segment_table + owner, segment_entry(owner) & 0[45:0:1]);
        code_words := code_words - header.length_bits
    end
    else if header.kind_bits = row_block then
    begin
        if not is_mother(owner) then
            fail(fault_overwritten, 0);
        mother := memory_word(owner);
        slot := header.slot_bits;
        if slot = 0 then
            slot := take_slot(mother.size_bits);
        use_disk(false, block + 1, mother.size_bits, first_overlay_segment + slot);
        mother.presence_bit := 0;
        mother.c_bits := slot;
        store_flagged(owner, mother)
    end
end;

% A return by this word will raise the flag bit interrupt: see serve_flag_bit.
procedure suspend_return(address, word);
value address, word; integer address; real word;
begin
    integer block;
    block := run_start;
    while not holds(block, length_of(block), word.c_bits) do
        block := block + length_of(block);
    if memory_word(block).kind_bits = code_block then
    begin
        word.segment_high_bits := memory_word(block).owner_bits.[11:6];
        word.segment_low_bits := memory_word(block).owner_bits;
        word.c_bits := word.c_bits - block - 1;
        store_operand(address, word)
    end
end;

Boolean procedure is_return_word(address, word);
value address, word; integer address; real word;
    is_return_word := if word.f_bits < stack_base or word.f_bits geq address then false
                      else memory_word(word.f_bits).r_bits = job_level.r_bits and
                           memory_word(word.f_bits).c_bits = 0 and not is_unflagged(word.f_bits);

% Makes a descriptor agree with its mother, or with the segment table.
procedure refresh(address);
value address; integer address;
begin
    real word, original;
    word := memory_word(address);
    if word.is_not_data = 0 then
    begin
        if word.size_bits neq 0 then
            if is_mother(word.f_bits) then
            begin
                original := memory_word(word.f_bits);
                if original.size_bits = word.size_bits and
                   (original.presence_bit neq word.presence_bit or
                    original.c_bits neq word.c_bits) then
                    store_flagged(address, original)
            end
    end
    else if word.program_bit = 1 and word.segment_bits < segment_count then
    begin
        original := segment_entry(word.segment_bits);
        if original.presence_bit neq word.presence_bit then
        begin
            word.presence_bit := original.presence_bit;
            word.c_bits := if original.presence_bit = 1 then word.c_bits + original.c_bits
                           else word.c_bits - original.c_bits;
            store_flagged(address, word)
        end
    end
end;

procedure refresh_between(address, limit);
value address, limit; integer address, limit;
begin
    address := next_flagged(address);
    while address < limit do
    begin
        refresh(address);
        address := next_flagged(address + 1)
    end
end;

procedure refresh_all;
begin
    refresh_between(stack_base, stack_end);
    refresh_between(job_prt + relay_cell, prt_end - 1)
end;

procedure suspend_returns;
begin
    integer address, limit;
    real word;
    limit := stack_end - 1;
    address := next_flagged(stack_base);
    while address < limit do
    begin
        word := memory_word(address);
        if word.is_not_data = 1 and word.program_bit = 0 and
           holds(run_start, run_end - run_start, word.c_bits) then
            if is_return_word(address, word) then
                suspend_return(address, word);
        address := next_flagged(address + 1)
    end
end;

% Gives a free block of at least this length, or 0. A generous run is tried first, to spread the
% cost of the searches. Code is spared while there is little of it, since it is used far more
% densely than rows are.
integer procedure make_room(length, wants_last);
value length, wants_last; integer length; Boolean wants_last;
begin
    define generous_length = 400 #;
    integer block, first, wanted, words_before;
    Boolean spares_code;
    change_indexed_rows(row_block, fixed_block);
    first := if wants_last then 0 else hand;
    wanted := if length < generous_length then generous_length else length;
    spares_code := 3 | code_words < memory_size - heap_start - (prt_end - stack_base);
    if not find_run(first, wanted, wants_last, spares_code) then
        if not find_run(0, wanted, wants_last, spares_code) then
            if not find_run(first, length, wants_last, false) then
                find_run(0, length, wants_last, false);
    change_indexed_rows(fixed_block, row_block);
    if run_start neq 0 then
    begin
        words_before := code_words;
        block := run_start;
        while block < run_end do
        begin
            send_away(block);
            block := block + length_of(block)
        end;
        if code_words neq words_before then
            suspend_returns;
        refresh_all;
        store_operand(run_start, header_of(free_block, run_end - run_start, 0));
        rover := run_start;
        if not wants_last then
            hand := run_end
    end;
    make_room := run_start
end;

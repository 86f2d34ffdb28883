% Bringing in a row or a segment that the job has found absent, and making it do that syllable
% again.

define
    % Syllables, and their parts.
    call_bit = [1:1] #,         % It is OPDC or DESC.
    far_address_bit = [11:1] #,
    xrt = 49 #,
    coc = 161 #,
    cdc = 673 #,
    bfw = 2201 #,
    brt = 93 #,
    rtn = 157 #,
    xit = 285 #,
    rts = 669 #;

procedure load_segment(segment);
value segment; integer segment;
begin
    real entry;
    entry := segment_entry(segment);
    if entry.presence_bit = 0 then
    begin
        entry.c_bits := allocate(code_block, entry.size_bits, segment);
        use_disk(true, entry.c_bits, entry.size_bits, entry.disk_bits);
        code_words := code_words + entry.size_bits + 1;
        entry.presence_bit := 1;
        store_operand(segment_table + segment, entry)
    end
end;

procedure load_row(number);
value number; integer number;
begin
    real mother;
    integer address, place;
    mother := memory_word(number);
    place := mother.c_bits;
    address := if mother.saved_bit = 1 then allocate(fixed_block, mother.size_bits, 0)
               else allocate(row_block, mother.size_bits, number);
    if place = 0 then
        clear_words(address, mother.size_bits)
    else if mother.constant_bit = 1 then
        use_disk(true, address, mother.size_bits, place)
    else
    begin
        use_disk(true, address, mother.size_bits, first_overlay_segment + place);
        store_operand(address - 1, memory_word(address - 1) & place[14:14:15])
    end;
    mother.presence_bit := 1;
    mother.constant_bit := 0;
    mother.c_bits := address;
    store_flagged(number, mother)
end;

% Only the descriptor that was used is made present, with the cell that it came from, which the
% interrupt word names. If it was itself out of date there may be more, and all are sought out.
% What is no descriptor of ours can only be characters, left in a variable by a stream procedure.
procedure make_present(word);
value word; real word;
begin
    integer cell;
    if word.is_not_data = 1 then
    begin
        if word.segment_bits geq segment_count then
            fail(fault_flag_bit, 0);
        if segment_entry(word.segment_bits).presence_bit = 1 then
            refresh_all
        else
            load_segment(word.segment_bits)
    end
    else if not is_mother(word.f_bits) then
        fail(fault_flag_bit, 0)
    else if memory_word(word.f_bits).size_bits neq word.size_bits then
        fail(fault_flag_bit, 0)
    else if memory_word(word.f_bits).presence_bit = 1 then
        refresh_all
    else
        load_row(word.f_bits);
    refresh(top - 2);
    cell := memory_word(top - 1).c_bits;
    if cell geq stack_base and cell < prt_end then
        if not is_unflagged(cell) then
            refresh(cell)
end;

% Takes the word at an address out of the job's stack.
procedure remove_word(address);
value address; integer address;
begin
    for address := address step 1 until top - 1 do
        code(absolute(address + 1), "LOD", absolute(address), "STD");
    set_top(top - 1)
end;

procedure serve_presence;
begin
    integer syllable;
    syllable := earlier_syllable(1);
    if memory_word(job_prt + initiate_cell).cwmf_bit = 1 or
       syllable.call_bit = 0 and syllable neq coc and syllable neq cdc and syllable neq bfw and
       syllable neq brt then
        fail(fault_flag_bit, 0);
    make_present(memory_word(top - 2));
    if syllable.call_bit = 1 then
    begin
        remove_word(top - 2);
        if syllable.far_address_bit = 1 and earlier_syllable(2) = xrt then
            go_back(1)
    end
    else if syllable = coc or syllable = cdc then
        % These exchanged the descriptor and its index.
        code(absolute(top - 2), "LOD", absolute(top - 3), "LOD",
             absolute(top - 2), "STD", absolute(top - 3), "STD");
    go_back(1)
end;

% A return may have met a word that suspend_return took the flag bit from. S is then at that word.
% Above it is a copy, if the processor kept one in B, and any result.
procedure serve_flag_bit;
begin
    integer syllable, address, segment;
    real word;
    Boolean has_copy;
    syllable := earlier_syllable(1);
    has_copy := memory_word(top).brof_bit = 1;
    address := top - 2 - real(has_copy) - real(syllable neq xit);
    word := memory_word(address);
    segment := word.segment_low_bits & word[11:43:6];
    if syllable neq rtn and syllable neq xit and syllable neq rts or segment geq segment_count or
       not is_unflagged(address) or not is_return_word(address, word) then
        fail(fault_flag_bit, 0);
    load_segment(segment);
    word.segment_high_bits := 0;
    word.segment_low_bits := 0;
    word.c_bits := word.c_bits + segment_entry(segment).c_bits;
    store_flagged(address, word);
    if has_copy then
        remove_word(address + 1);
    go_back(1)
end;

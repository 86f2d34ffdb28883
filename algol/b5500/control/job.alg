% Starting the job, serving its requests, and its faults and end.
%
% When the job is interrupted its stack ends with what A and B held, the interrupt word, and the
% interrupt return word, which is at `top`.

% The generator sets these.
integer
    job_prt, prt_end, prt_segment,
    segment_table, segment_count,
    slot_lists,
    heap_start,         % The tables and the job's resident code come before it,
    resident_segment,   % and are here on the disk.
    main_segment,
    fault_entry,        % The address of the run-time's `fault`.
    message_buffer,     % If it is not 0, a fault is typed from these parts of the disk:
    message_segment, text_segment;
Boolean stack_is_chosen;

% The host reads these.
integer
    main_frame,
    suspended_top,      % Of the full stack, while `fault` runs under the main program's frame.
    end_cause, end_detail;

integer
    top,
    stack_base,
    deadline;           % If not 0, the timer wrap by which a damaged job must have stopped.

define
    job_level = memory_word(job_prt + level_cell) #,
    job_c = memory_word(top).c_bits #,
    % The PRT ends with a word that only a stream procedure could change.
    prt_is_overrun = (is_unflagged(prt_end - 1) or memory_word(prt_end - 1) neq 0) #;

procedure set_top(address);
value address; integer address;
begin
    top := address;
    store_flagged(job_prt + initiate_cell, control_word & address[14:14:15])
end;

% Makes the job go on at a word, with a frame whose return word is at `frame`.
procedure enter_job(frame, address);
value frame, address; integer frame, address;
begin
    store_flagged(frame + 1, job_level);
    store_flagged(frame + 2, control_word & frame[29:14:15] & address[14:14:15]);
    set_top(frame + 2)
end;

% The syllable so far before the one that the job would do next.
integer procedure earlier_syllable(count);
value count; integer count;
begin
    integer place;
    real word;
    place := 4 | job_c + memory_word(top).l_bits - count;
    word := code(absolute(place.[16:15]), "LOD").[47:24];
    if place.[1:1] = 1 then
        word := memory_word(place.[16:15]).[23:24];
    earlier_syllable := if place.[0:1] = 0 then word.[23:12] else word.[11:12]
end;

procedure go_back(count);
value count; integer count;
begin
    integer place;
    real word;
    word := memory_word(top);
    place := 4 | word.c_bits + word.l_bits - count;
    store_flagged(top, word & place[14:16:15] & place[37:1:2])
end;

% ---- The end ----

procedure type_message(segment);
value segment; integer segment;
    if transfer_disk(true, message_buffer, segment_words, segment).io_error_bits = 0 then
        transfer(descriptor_for(console_designate), message_buffer + 1, false);

% The first word of a fault's message says what its detail is.
procedure type_fault;
begin
    define names_text = 1 #, names_number = 2 #;
    type_message(message_segment + end_cause);
    if memory_word(message_buffer) = names_text then
        type_message(text_segment + end_detail)
    else if memory_word(message_buffer) = names_number then
    begin
        % The first character, an asterisk, has the flag bit.
        store_flagged(message_buffer, 0 & "* IS"[46:22:23] & "    "[23:23:24]);
        store_operand(message_buffer + 1, decimal_digits(end_detail));
        store_operand(message_buffer + 2, 0 & group_mark_code[46:4:5]);
        transfer(descriptor_for(console_designate), message_buffer, false)
    end
end;

% The fault that damaged a job is the one that is reported, whatever has followed from it.
procedure halt(cause, detail);
value cause, detail; integer cause, detail;
begin
    if deadline = 0 then
    begin
        end_cause := cause;
        end_detail := detail
    end;
    wait_for_printer;
    if end_cause neq fault_none and message_buffer neq 0 then
        type_fault;
    code(absolute(halt_word), "BFW")
end;

% Makes the job call `fault` from where it is, and abandons what the control program was doing.
procedure fail(cause, detail);
value cause, detail; integer cause, detail;
begin
    define seconds_to_stop = 120 #;
    real place, level;
    integer mark;
    if deadline neq 0 or main_frame = 0 then
        halt(cause, detail);
    if prt_is_overrun then
        halt(fault_overwritten, 0);
    if cause = fault_invalid_address or cause = fault_invalid_operand or
       cause = fault_stack_overflow or cause = fault_overwritten or cause = fault_machine then
    begin
        end_cause := cause;
        end_detail := detail;
        deadline := timer_wraps + seconds_to_stop
    end;
    if top < stack_base or top geq prt_end then
        halt(cause, detail);
    place := memory_word(top);
    level := job_level & place[29:29:15];
    if memory_word(job_prt + initiate_cell).cwmf_bit = 0 then
        level.msff_bit := memory_word(top - 1).msff_bit;
    mark := top - 1;
    if top > job_prt - fault_stack_words then
    begin
        suspended_top := top - 2;
        mark := stack_base
    end;
    store_flagged(mark, level);
    store_operand(mark + 1, cause);
    store_operand(mark + 2, detail);
    store_flagged(mark + 3, control_word & place[37:37:2] & mark[29:14:15] & place[14:14:15]);
    enter_job(mark + 3, fault_entry);
    code(control_stack_top, 3, "SSF");
    serve_job
end;

% ---- The job's interrupts ----

procedure serve_request;
begin
    integer request;
    real first, second, third, answer;
    request := memory_word(job_prt + initiate_cell + 1).c_bits;
    first := memory_word(top - 4);
    second := memory_word(top - 3);
    third := memory_word(top - 2);
    if request = request_transfer or request = request_console then
        answer := transfer(first, second.c_bits, request = request_console)
    else if request = request_disk_read or request = request_disk_write then
        answer := transfer_disk(request = request_disk_read, second.c_bits, first, third)
    else if request = request_space then
    begin
        answer := allocate(fixed_block, first, 0);
        clear_words(answer, first)
    end
    else if request = request_discard then
        discard(first, second)
    else if request = request_free_words then
        answer := count_free_words
    else if request = request_time then
        answer := ticks
    else if request = request_io_time then
        answer := waiting_ticks
    else if request = request_wait then
    begin
        wait_until(ticks + first);
        waiting_ticks := waiting_ticks + first
    end
    else if request = request_stop then
        halt(first, second)
    else
        fail(fault_machine, communication);
    store_operand(top - 4, answer)
end;

% An operator's family is its last six bits.
define
    family_bits = [5:6] #,
    double_family = 5 #,
    store_family = 17 #;

procedure serve_interrupt(cell);
value cell; integer cell;
    if cell = communication then
        serve_request
    else if cell = presence then
        serve_presence
    else if cell = exponent_underflow then
    begin
        store_operand(top - 2, 0);
        if earlier_syllable(1).family_bits = double_family then
            store_operand(top - 3, 0)
    end
    else if cell = flag_bit then
        serve_flag_bit
    else if cell = invalid_address then
        % A thunk that gives a value, and is asked for an address, gives that of word 0.
        fail(if earlier_syllable(1).family_bits = store_family then fault_invalid_operand
             else fault_invalid_address, 0)
    else
        fail(if cell = invalid_index then fault_index
             else if cell = divide_by_zero then fault_divide_by_zero
             else if cell = integer_overflow then fault_integer_overflow
             else if cell = exponent_overflow then fault_exponent_overflow
             else if cell = stack_overflow then fault_stack_overflow
             else fault_machine, cell);

% A job that has written over its code may never raise an interrupt of its own. Counting the free
% words checks each header of the heap.
procedure watch_job;
begin
    define wraps_between_checks = 200 #;
    own integer last_check;
    if deadline neq 0 then
    begin
        if timer_wraps > deadline then
            halt(end_cause, end_detail)
    end
    else if timer_wraps > last_check + wraps_between_checks then
    begin
        last_check := timer_wraps;
        if prt_is_overrun then
            halt(fault_overwritten, 0);
        count_free_words
    end
end;

procedure serve_job;
    while true do
    begin
        job_interrupt := 0;
        take_interrupt(run_job);
        do until not take_interrupt(pending_interrupt);
        top := memory_word(job_prt + initiate_cell).c_bits;
        if job_interrupt neq 0 then
            serve_interrupt(job_interrupt)
        else
            watch_job
    end;

% ---- The start ----

% A module of memory is there if its last word keeps what is stored in it.
procedure measure_memory;
begin
    define module_words = 4096 #, most_words = 32768 #;
    Boolean is_there;
    do begin
        store_operand(memory_size + module_words - 1, 1);
        is_there := memory_word(memory_size + module_words - 1).c_bits = 1;
        if is_there then
            memory_size := memory_size + module_words
    end
    until memory_size = most_words or not is_there;
    stack_base := heap_start + 1;
    % A smaller machine cannot spare a deep stack, unless the job has asked for it.
    if memory_size < most_words and not stack_is_chosen then
        if job_prt - memory_size div 8 > stack_base then
            stack_base := job_prt - memory_size div 8
end;

% The load button leads here. The main program is given a frame like a procedure's.
save procedure start_control_program;
begin
    integer frame;
    measure_memory;
    use_disk(true, segment_table, heap_start - segment_table, resident_segment);
    if prt_end geq memory_size then
        halt(fault_no_memory, prt_end);
    use_disk(true, job_prt, prt_end - job_prt, prt_segment);
    start_heap;
    frame := stack_base + fault_stack_words + 1;
    store_flagged(frame - 1, job_level);
    store_flagged(frame, control_word & (frame - 1)[29:14:15]);
    store_operand(job_prt + main_mark_cell, frame + 1);
    enter_job(frame, 0);
    load_segment(main_segment);
    enter_job(frame, segment_entry(main_segment).c_bits);
    main_frame := frame;
    serve_job
end;

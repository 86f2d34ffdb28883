% The start and the end of the job.

% Memory comes in steps of 16K. Reading beyond it raises an alarm, which ends the probing.
integer procedure memory_size;
begin
    define memory_step = 16384 #, most_memory = 1048576 #;
    integer size;
    is_probing := true;
    while is_probing and size lss most_memory do
    begin
        size := size + memory_step;
        code(size, "LODT", "DLET")
    end;
    is_probing := false;
    memory_size := size
end;

% The load button reads only 8,192 words. The last of them that begins a disk segment is word 8,100.
procedure load_rest_of_image;
    if image_words gtr 8192 then
        move_overlay(8100, image_words - 8100, 315, iocw_input + iocw_tags_too);

% A large memory gives three eighths to the stack, and a small one, which needs its room for code
% and arrays, one eighth. A ?STACK card can only ask for more.
procedure share_memory(memory_end);
value memory_end; integer memory_end;
begin
    define large_memory = 262144 #, least_for_areas = 4096 #;
    integer words, stack_words;
    words := memory_end - image_words - spare_stack_words;
    if words lss 2 times least_for_areas then
        halt(fault_no_memory, image_words + spare_stack_words + 2 times least_for_areas);
    stack_words := (if words gtr large_memory then 3 times words else words) div 8;
    stack_limit := image_words + min(max(stack_words, stack_request), words - least_for_areas);
    start_areas(stack_limit + spare_stack_words, memory_end)
end;

% The job's stack is marked as in normal state. The last words of memory are left out, since no
% descriptor reaches the very last.
save procedure start_job;
begin
    define all_interrupts = 0 & 1048575[42:19:20] #, unused_end = 128 #;
    last_time_of_day := register(time_register);
    set_register(mask_register, all_interrupts);
    start_iom;
    share_memory(memory_size - unused_end);
    load_rest_of_image;
    describe_stack(job_stack_number, stack_base(job_stack_number));
    start_timer;
    code(job_stack_number, "MVST", "NAMC job_entry", "DBUN")
end;

% A job that is booted has nobody to read its fault from memory, so it types the message. The first
% word of each is its length.
procedure type_fault(cause);
value cause; integer cause;
begin
    integer length;
    disk_transfer(segment_buffer, 30, fault_texts + cause, iocw_input);
    length := memory_word(segment_buffer);
    transfer(console_designate, buffer_descriptor(segment_buffer + 1, length div 6, length mod 6),
        iocw_eight_bits, cdl_for(console_write_operation))
end;

save procedure halt(cause, detail);
value cause, detail; integer cause, detail;
begin
    code(cause + 1, "NAMC end_cause", "STOD", detail, "NAMC end_detail", "STOD");
    if cause neq fault_none and fault_texts neq 0 then
        type_fault(cause);
    while true do
        code("STOP")
end;

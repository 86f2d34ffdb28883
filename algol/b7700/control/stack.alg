% The job's stack. A displacement in an MSCW or a stuffed reference has 16 bits, which is too few
% for deep recursion. So when the stack grows long it goes on, in the same memory, under the next
% stack number, from just below one of its frames. A return to that frame raises the bottom of stack
% interrupt, which goes back to the number before.

integer stack_limit;

define
    words_under_one_number = 60000 #,
    shared_words = 8192 #;  % under both numbers, so that a loop does not go to and fro

procedure describe_stack(number, base);
value number, base; integer number, base;
    put_tagged(stack_vector + number, descriptor_tag,
        present_descriptor(base, min(words_under_one_number, stack_limit - base)));

procedure use_stack(number);
value number; integer number;
begin
    set_register(snr_register, number);
    set_register(bosr_register, stack_base(number));
    set_register(losr_register, stack_base(number) + memory_bits(stack_vector + number).extent_bits)
end;

% The job has reached LOSR, below this frame of the control program.
procedure serve_stack_overflow(frame);
value frame; integer frame;
begin
    integer highest, number;
    if register(losr_register) geq stack_limit then
    begin
        set_register(losr_register, stack_limit + spare_stack_words div 2);
        fault_job(fault_stack_overflow, 0)
    end;
    highest := frame - shared_words;
    while frame gtr highest or memory_bits(frame).entered_bit = 0 do
        frame := frame - memory_bits(frame).df_bits;
    number := register(snr_register) + 1;
    describe_stack(number, frame - 1);
    use_stack(number)
end;

procedure serve_bottom_of_stack;
    if register(snr_register) gtr job_stack_number then
        use_stack(register(snr_register) - 1)
    else
        fault_job(fault_invalid_address, 0);

% A far jump. It makes a frame just above the label's, whose RCW names the label, and exits from
% that. The hardware then sets S, F and the display. An interrupt would undo the change to D[1], so
% the label's frame must not be the lowest under the stack's number.
save procedure leave_frames(frame, cells, rcw);
value frame, cells, rcw; integer frame, cells; real rcw;
begin
    integer number;
    number := register(snr_register);
    while stack_base(number) + 1 geq frame do
        number := number - 1;
    if number neq register(snr_register) or faults_in_hand gtr 0 then
        use_stack(number);
    faults_in_hand := 0;
    put_tagged(frame + cells, control_tag, cells);
    put_tagged(frame + cells + 1, control_tag, rcw);
    code(d1_register, frame + cells, "SPRR", "EXIT")
end;

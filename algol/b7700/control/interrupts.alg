% Interrupts (Reference Manual, chapter III, section 2), and the clock.

Boolean
    is_probing,         % for the end of memory
    overflow_is_held;   % The stack reached LOSR while the control program was at work.

integer faults_in_hand;

% ---- The clock, in units of two microseconds ----

real clock, time_waited, last_time_of_day;

% The time of day goes round in 38 hours. The interval timer sees that it is read more often.
save real procedure read_clock;
begin
    real time_of_day;
    time_of_day := register(time_register);
    clock := clock + (time_of_day & 1[36:0:1] - last_time_of_day).[35:36];
    last_time_of_day := time_of_day;
    read_clock := clock
end;

define
    longest_interval = 2047 #,  % about a second
    interval_unit = 256 #;

procedure start_timer;
    code(if overflow_is_held then 0 else longest_interval, "SINT");

save procedure wait_for(time);
value time; real time;
begin
    real start;
    start := read_clock;
    while read_clock lss start + time do
        code(min((start + time - clock) / interval_unit + 1, longest_interval), "SINT", "IDLE");
    time_waited := time_waited + (clock - start);
    start_timer
end;

% ---- Faults ----

% The job's `fault` never returns. It may meet a fault of its own, but not for ever.
procedure fault_job(cause, detail);
value cause, detail; integer cause, detail;
begin
    define most_faults = 3 #;
    release_operands;
    faults_in_hand := faults_in_hand + 1;
    if faults_in_hand gtr most_faults then
        halt(cause, detail);
    start_timer;
    code("MKST", "NAMC job_fault", cause, detail, "ENTR")
end;

% In these, `frame` is the interrupt procedure's. The operator's operands are just below it.
real procedure interrupted_segment(frame);
value frame; integer frame;
    interrupted_segment := memory_bits(register(d0_register) + memory_bits(frame + 1).segment_bits);

% Its first syllable, or 0 if its segment is absent.
integer procedure interrupted_operator(frame);
value frame; integer frame;
begin
    real rcw, segment;
    rcw := memory_bits(frame + 1);
    segment := interrupted_segment(frame);
    if segment.presence_bit = 1 then
        interrupted_operator := code(memory_bits(segment.address_bits + rcw.pir_bits),
            47 - 8 times rcw.psr_bits, 8, "DISO")
end;

% The operator is tried again on operands that make its result zero. A divisor is left as it is.
procedure serve_underflow(frame);
value frame; integer frame;
begin
    define divd = 131 #;
    integer tag, words;
    tag := tag_at(frame - 1);
    words := if tag = double_tag then 2 else 1;
    put_tagged(frame - 2 times words, tag, 0);
    if interrupted_operator(frame) neq divd then
        put_tagged(frame - words, tag, 0)
end;

% ---- The interrupt procedure ----

% The bits of its first parameter (table III-2-1): a class, and then causes within that class.
define
    is_set(bit) = Boolean(p1.[bit:1]) #,
    wants_reference = 46 #,
    alarm_class = 25 #,
        invalid_address = 3 #,
    special_class = 22 #,
        stack_overflow = 1 #,
    external_class = 21 #,
    % All others are of the syllable class.
        memory_protect = 0 #,
        invalid_operand = 1 #,
        divide_by_zero = 2 #,
        exponent_overflow = 3 #,
        exponent_underflow = 4 #,
        invalid_index = 5 #,
        integer_overflow = 6 #,
        bottom_of_stack = 7 #,
        presence = 8 #;

% An overflow of the stack in control state is held until the timer finds the job in normal state,
% for the control program's tables may be half changed. Nothing else needs doing in control state:
% it takes these interrupts only while it waits, and then looks for itself.
procedure serve_signal(frame, is_overflow);
value frame, is_overflow; integer frame; Boolean is_overflow;
begin
    define own_words = 64 #;    % more than this procedure and its calls take
    read_clock;
    if memory_bits(frame + 1).control_state_bit = 0 then
    begin
        if is_overflow or overflow_is_held and frame + own_words geq register(losr_register) then
        begin
            overflow_is_held := false;
            serve_stack_overflow(frame)
        end;
        overflow_is_held := false;
        start_timer
    end
    else if is_overflow then
    begin
        overflow_is_held := true;
        start_timer
    end
end;

integer procedure syllable_fault(p1);
value p1; real p1;
    syllable_fault := if is_set(invalid_index) then fault_index
        else if is_set(divide_by_zero) then fault_divide_by_zero
        else if is_set(integer_overflow) then fault_integer_overflow
        else if is_set(exponent_overflow) then fault_exponent_overflow
        else if is_set(invalid_operand) or is_set(memory_protect) then fault_invalid_operand
        else fault_machine;

save procedure interrupt(p1, p2);
value p1, p2; real p1, p2;
begin
    define second_parameter = code(reference(p2), "LODT") #, causes = p1.[25:26] #;
    integer frame;
    set_register(mode_register, 0);
    frame := register(d1_register);
    if is_set(special_class) or is_set(external_class) then
        serve_signal(frame, is_set(special_class) and is_set(stack_overflow))
    else if is_set(alarm_class) and is_probing then
    begin
        is_probing := false;
        put_word(frame - 1, 0)
    end
    else if is_set(alarm_class) then
        fault_job(if is_set(invalid_address) then fault_invalid_address else fault_machine, causes)
    else if is_set(presence) then
    begin
        serve_presence(frame, (code(second_parameter, 0, "STAG")).address_bits);
        if is_set(wants_reference) then
            code(second_parameter, "RETN")
    end
    else if is_set(exponent_underflow) then
        serve_underflow(frame)
    else if is_set(bottom_of_stack) then
        serve_bottom_of_stack
    else
        fault_job(syllable_fault(p1), causes)
end;

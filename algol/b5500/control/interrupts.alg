% Running the job, and waiting for units. The three procedures that end in IP1 or ITI each note
% their frame first. An interrupt's cell then returns for them, with its address as the result.

real resume_frame;
integer
    job_interrupt,  % The first that the job's own syllables have raised since it was resumed.
    timer_wraps,
    waiting_ticks;
Boolean printer_is_busy, channel_is_busy;
real io_descriptor, io_result;

define note_frame = resume_frame := code(0, 0, "SSF") #;

integer procedure run_job;
begin
    note_frame;
    code(absolute(job_prt + initiate_cell), "LOD", "IP1")
end;

integer procedure next_interrupt;
begin
    note_frame;
    code("ITI", "LITC 3", "BBW")
end;

% It is 0 if there is none.
integer procedure pending_interrupt;
begin
    note_frame;
    code("ITI")
end;

Boolean procedure take_interrupt(cell);
value cell; integer cell;
begin
    if cell geq first_job_interrupt then
    begin
        if job_interrupt = 0 then
            job_interrupt := cell
    end
    else if cell = timer_cell then
        timer_wraps := timer_wraps + 1
    else if cell = printer_finished then
        printer_is_busy := false
    else if cell geq channel_finished and cell < channel_finished + 4 then
    begin
        io_result := memory_word(cell - channel_finished + channel_result);
        channel_is_busy := false
    end;
    take_interrupt := cell neq 0
end;

% The timer counts to 64, and RTR includes a wrap whose interrupt is pending.
integer procedure ticks;
    ticks := 64 | timer_wraps + code("RTR");

procedure wait_until(time);
value time; integer time;
begin
    while 64 | (timer_wraps + 1) leq time do
        take_interrupt(next_interrupt);
    while ticks < time do
        take_interrupt(pending_interrupt)
end;

procedure wait_for_printer;
    while printer_is_busy do
        take_interrupt(next_interrupt);

% One transfer is under way at a time, so it has the first channel. The printer goes on by itself
% after that is free. While the operator is awaited no interrupt is taken, so that the timer stays
% pending and the machine is truly idle.
real procedure transfer(descriptor, address, awaits_operator);
value descriptor, address, awaits_operator;
real descriptor; integer address; Boolean awaits_operator;
begin
    Boolean prints;
    waiting_ticks := waiting_ticks - ticks;
    prints := descriptor.io_unit_bits = printer_designate;
    if prints then
    begin
        wait_for_printer;
        printer_is_busy := true
    end;
    io_descriptor := descriptor & address[14:14:15];
    channel_is_busy := true;
    store_operand(channel_result, 0);
    code(reference(io_descriptor), "IIO");
    if awaits_operator then
        do until memory_word(channel_result).io_unit_bits neq 0;
    while channel_is_busy do
        take_interrupt(next_interrupt);
    if prints and io_result.io_refusal_bits neq 0 then
        printer_is_busy := false;
    waiting_ticks := waiting_ticks + ticks;
    transfer := io_result & (io_result.c_bits + 32768 - address)[14:14:15]
end;

% The eight decimal digits of a number. The result is the 0 under the mark.
real procedure decimal_digits(number);
value number; integer number;
    decimal_digits := code(0, "MKS", number, "CMN", "SES 1", "SED 3", "OCV 8", "CMX");

% The channel takes the disk address from the word before the data, so that word is borrowed.
real procedure transfer_disk(reading, address, words, segment);
value reading, address, words, segment; Boolean reading; integer address, words, segment;
begin
    define most_segments = 34 #;    % A count has ten bits.
    real descriptor, result, borrowed;
    Boolean was_operand;
    integer part;
    descriptor := descriptor_for(disk_designate);
    descriptor.io_binary_bit := 1;
    descriptor.io_counted_bit := 1;
    descriptor.io_read_bit := real(reading);
    while words > 0 and result.io_error_bits = 0 do
    begin
        part := if words < most_segments | segment_words then words
                else most_segments | segment_words;
        descriptor.size_bits := part;
        descriptor.io_control_bits := (part + segment_words - 1) div segment_words;
        borrowed := memory_word(address - 1);
        was_operand := is_unflagged(address - 1);
        store_operand(address - 1, decimal_digits(segment));
        result := transfer(descriptor, address - 1, false);
        if was_operand then
            store_operand(address - 1, borrowed)
        else
            store_flagged(address - 1, borrowed);
        address := address + part;
        words := words - part;
        segment := segment + most_segments
    end;
    transfer_disk := result
end;

% The same for the control program's own needs, without which the job cannot go on.
procedure use_disk(reading, address, words, segment);
value reading, address, words, segment; Boolean reading; integer address, words, segment;
    if transfer_disk(reading, address, words, segment).io_error_bits neq 0 then
        halt(fault_job_disk, segment);

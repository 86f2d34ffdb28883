% Driving the input/output module through its queues (Reference Manual, chapter IV, section 2).
% There is one job at a time, and the processor idles until its interrupt.

define
    home_address = 0 #,
    iom_command(command) = (0 & 1[47:0:1] & (command)[43:3:4]) #,
    start_io = 1 #,
    load_unit_table = 5 #,
    load_queue_heads = 6 #,
    load_status_queue = 7 #,
    activate = 13 #,
    iom_channel = 1 #,      % its bit, for INCN

    buffer_descriptor(address, words, frames) = (0 & (address)[19:19:20] & (words)[36:16:17] &
        (frames)[39:2:3]) #;

procedure signal_iom(command);
value command; real command;
begin
    put_word(home_address, command);
    code(iom_channel, "INCN")
end;

% The IOM clears its home address when it has taken the command.
procedure command_iom(command, address);
value command, address; integer command, address;
begin
    signal_iom(iom_command(command) & address[19:19:20]);
    while memory_word(home_address).[47:1] = 1 do
end;

procedure start_iom;
begin
    command_iom(load_unit_table, unit_table);
    command_iom(load_queue_heads, queue_heads);
    command_iom(load_status_queue, status_queue);
    command_iom(activate, 0)
end;

% Gives the job's result descriptor. The timer is not started again during the wait, so a machine
% that waits for its operator has nothing at all to do.
save real procedure transfer(unit, buffer, iocw, cdl);
value unit, buffer, iocw, cdl; integer unit, iocw; real buffer, cdl;
begin
    define
        interrupt_when_done = 0 & 1[40:0:1] #,
        own_channel = 0 & unit[27:4:5] #,
        queue_tails = queue_heads + 256 #,
        not_empty_bit = [41:1] #;
    real start;
    put_word(iocb, interrupt_when_done);
    put_word(iocb + 2, buffer);
    put_word(iocb + 3, 0 & iocw[47:11:12]);
    put_word(iocb + 4, cdl);
    put_word(status_queue, 0);
    put_word(unit_table + unit, own_channel);   % This clears any earlier exception too.
    put_word(queue_heads + unit, iocb);
    put_word(queue_tails + unit, iocb);
    start := read_clock;
    signal_iom(iom_command(start_io) & unit[35:7:8]);
    while memory_word(status_queue).not_empty_bit = 0 do
        code("IDLE");
    time_waited := time_waited + (read_clock - start);
    start_timer;
    transfer := memory_bits(iocb + 5)
end;

% The disk's address is in decimal digits. A long transfer is several jobs.
real procedure disk_transfer(address, words, segment, iocw);
value address, words, segment, iocw; integer address, words, segment, iocw;
begin
    define disk_write = 80 #, disk_read = 81 #, most_segments = 4096 #;
    real result;
    integer count;
    while words gtr 0 and result.result_exception_bit = 0 do
    begin
        count := min(words, 30 times most_segments);
        result := transfer(disk_designate, buffer_descriptor(address, count, 0),
            iocw + iocw_eight_bits,
            cdl_for(if iocw geq iocw_input then disk_read else disk_write) &
                (code(segment, "SCRF 6"))[23:47:24]);
        address := address + count;
        words := words - count;
        segment := segment + most_segments
    end;
    disk_transfer := result
end;

% These two are for the run-time, which knows a row only by its original descriptor. So the address
% in the result, where the transfer stopped, is given as an index in the row.
save real procedure transfer_row(unit, original, words, frames, iocw, cdl);
value unit, original, words, frames, iocw, cdl;
integer unit, original, words, frames, iocw; real cdl;
begin
    define longest_buffer = 131071 #;
    integer address;
    real result;
    if words gtr longest_buffer then
        fault_job(fault_index, 0);
    address := make_present(original);
    result := transfer(unit, buffer_descriptor(address, words, frames), iocw, cdl);
    transfer_row := result & (max(result.[47:20] - address, 0))[47:19:20]
end;

save real procedure transfer_with_disk(original, first, words, segment, iocw);
value original, first, words, segment, iocw; integer original, first, words, segment, iocw;
    transfer_with_disk := disk_transfer(make_present(original) + first, words, segment, iocw);

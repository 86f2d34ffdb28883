% Input and output. These build the I/O descriptors (B 5000 manual, section 4), and the control
% program puts in the address, starts the channel and waits for it.

define
    card_image_words = 10 #,
    most_line_words = 17 #,
    % A tape's result has bit 45 set when these say why it has the parity bit.
    tape_condition_bit = [45:1] #,
    tape_boundary_bits = [35:2] #,  % Blank tape, or the load point.
    last_characters_bits = [32:3] #,
    tape_descriptor(unit, options) =
        descriptor_for(2 | (unit) + 1) & (1 - (options).[0:1])[26:0:1] #;

integer
    first_file_segment, last_file_segment,  % The generator sets these.
    io_count;

real procedure unit_transfer(descriptor, a, i);
value descriptor, i; real descriptor; array a[0]; integer i;
    unit_transfer := communicate(request_transfer, descriptor, reference(a[i]), 0);

% A transfer that moves no data still has an address, which here is that of a word of the stack.
real procedure unit_order(descriptor, word);
value descriptor, word; real descriptor, word;
    unit_order := communicate(request_transfer, descriptor, reference(word), 0);

integer procedure status_of_result(result);
value result; real result;
    status_of_result :=
        if result.io_refusal_bits neq 0 or result.io_bad_address_bit = 1 then io_not_ready
        else if result.io_end_bit = 1 then io_end
        else if result.io_device_error_bit = 1 or result.io_parity_bit = 1 then io_parity
        else io_done;

procedure check_row_holds(a, words);
value words; array a[0]; integer words;
    if words < 0 or words > row_size(a) then
        fault(fault_index, 0);

% ---- The disk ----

integer procedure move_disk_words(request, a, i, words, segment);
value request, i, words, segment; array a[0]; integer request, i, words, segment;
begin
    check_row_holds(a, i + words);
    move_disk_words :=
        if words leq 0 then io_done
        else if segment < first_file_segment or
                segment + (words - 1) div 30 > last_file_segment then io_end
        else status_of_result(communicate(request, words, reference(a[i]), segment))
end;

integer procedure read_disk(a, i, words, segment);
value i, words, segment; array a[0]; integer i, words, segment;
    read_disk := move_disk_words(request_disk_read, a, i, words, segment);

integer procedure write_disk(a, i, words, segment);
value i, words, segment; array a[0]; integer i, words, segment;
    write_disk := move_disk_words(request_disk_write, a, i, words, segment);

% ---- Cards and the printer ----

% An empty hopper makes the reader not ready, and an invalid punch in column 1 is a parity error.
integer procedure read_card(a);
array a[0];
begin
    integer status;
    check_row_holds(a, card_image_words);
    status := status_of_result(unit_transfer(reading_descriptor_for(card_designate), a, 0));
    read_card := if status = io_not_ready then io_end
                 else if status = io_parity then io_control_card else status
end;

integer procedure punch_card(a);
array a[0];
begin
    check_row_holds(a, card_image_words);
    punch_card := status_of_result(unit_transfer(descriptor_for(card_designate), a, 0))
end;

integer procedure print_line(a, words, lines, channel);
value words, lines, channel; array a[0]; integer words, lines, channel;
begin
    define channel_bits = [18:4] #, single_space_bit = [20:1] #, double_space_bit = [19:1] #;
    real descriptor, result;
    check_row_holds(a, words);
    descriptor := descriptor_for(printer_designate);
    if words = 0 then
        descriptor.io_inhibit_bit := 1
    else
    begin
        descriptor.io_counted_bit := 1;
        descriptor.size_bits := if words < most_line_words then words else most_line_words
    end;
    if channel neq 0 then
        descriptor.channel_bits := channel
    else if lines = 1 then
        descriptor.single_space_bit := 1
    else if lines > 1 then
        descriptor.double_space_bit := 1;
    result := unit_transfer(descriptor, a, 0);
    result.io_end_bit := 0;     % The end of a page is no error.
    print_line := status_of_result(result)
end;

% ---- The console, whose lines end with a group mark and have no count ----

integer procedure type_line(a, length);
value length; array a[0]; integer length;
begin
    integer line;
    line := new_array(length div 8 + 1, array_lasting);
    move_characters(a, 0, row(line), 0, length);
    set_character(row(line), length, group_mark_code);
    type_line := status_of_result(unit_transfer(descriptor_for(console_designate), row(line), 0));
    free_array(line)
end;

% Nothing limits what the operator types, so it is read into the longest row that there can be.
integer procedure read_line(a);
array a[0];
begin
    integer line;
    real result;
    line := new_array(longest_row, array_lasting);
    result := communicate(request_console, reading_descriptor_for(console_designate),
                          reference(row(line)[0]), 0);
    % The line may hold left arrows, which have the group mark's code. The last is its end.
    io_count := 8 | (if result.c_bits < longest_row then result.c_bits + 1 else longest_row) - 1;
    while io_count > 0 and character(row(line), io_count) neq group_mark_code do
        io_count := io_count - 1;
    if io_count > 8 | row_size(a) then
        io_count := 8 | row_size(a);
    move_characters(row(line), 0, a, 0, io_count);
    free_array(line);
    read_line := status_of_result(result)
end;

% ---- Tapes ----

integer procedure tape_units;
    tape_units := 16;

Boolean procedure tape_is_ready(unit);
value unit; integer unit;
begin
    integer ready, i;
    ready := code("TUS").[15:16];
    for i := 1 step 1 until unit do
        ready := ready.[15:15];
    tape_is_ready := Boolean(ready.[0:1])
end;

integer procedure status_of_tape(result);
value result; real result;
begin
    if result.tape_condition_bit = 1 then
    begin
        result.io_parity_bit := 0;
        if result.tape_boundary_bits neq 0 then
            result.io_end_bit := 1
    end;
    status_of_tape := status_of_result(result)
end;

real procedure block_descriptor(unit, a, words, options);
value unit, words, options; array a[0]; integer unit, words, options;
begin
    check_row_holds(a, words);
    block_descriptor := tape_descriptor(unit, options) & 1[24:0:1] & words[39:9:10]
end;

integer procedure read_tape(unit, a, words, options);
value unit, words, options; array a[0]; integer unit, words, options;
begin
    real descriptor, result;
    descriptor := block_descriptor(unit, a, words, options);
    descriptor.io_read_bit := 1;
    if options geq tape_backward and words > 0 then
    begin
        % Memory is filled downward, from the block's last word.
        descriptor.io_backward_bit := 1;
        result := unit_transfer(descriptor, a, words - 1);
        io_count := (32768 - result.c_bits).c_bits;
        move_words(a, words - io_count, a, 0, io_count)
    end
    else
    begin
        result := unit_transfer(descriptor, a, 0);
        io_count := result.c_bits;
        % A short alpha block is followed by a group mark, which may have a word to itself.
        if options = tape_alpha and io_count > 0 and result.last_characters_bits = 0 then
            if io_count < words or character(a, 8 | io_count - 8) = group_mark_code then
                io_count := io_count - 1
    end;
    read_tape := status_of_tape(result)
end;

integer procedure write_tape(unit, a, words, options);
value unit, words, options; array a[0]; integer unit, words, options;
    write_tape := status_of_tape(unit_transfer(block_descriptor(unit, a, words, options), a, 0));

integer procedure move_tape(unit, motion);
value unit, motion; integer unit, motion;
begin
    % An alpha block of the one character `greater or equal` is a tape mark.
    define mark_block = 0 & 15[46:4:5] & group_mark_code[41:5:6] #;
    real descriptor;
    integer status;
    descriptor := tape_descriptor(unit, (if motion = tape_write_mark then tape_alpha else 0));
    if motion = tape_space or motion = tape_backspace then
    begin
        descriptor.io_read_bit := 1;
        descriptor.io_counted_bit := 1  % A count of 0 passes over a block.
    end;
    if motion = tape_rewind or motion = tape_backspace then
        descriptor.io_backward_bit := 1;
    status := status_of_tape(unit_order(descriptor, mark_block));
    if motion = tape_rewind and status neq io_not_ready then
    begin
        while not tape_is_ready(unit) do
            wait_ticks(1);
        status := io_done
    end;
    move_tape := status
end;

% The B7700's units (Reference Manual, chapter IV, section 3). The IOM translates for cards, the
% printer and tapes. The console is in EBCDIC, which TRNS translates by way of a buffer.

integer io_count;

define
    % In the result of a transfer, the control program has made the address a count of words.
    result_words = [47:20] #,
    result_frames = [27:3] #;

% Does one job with the first words of a row and some odd frames, and gives its result descriptor.
real procedure iom_transfer(unit, a, words, frames, iocw, cdl);
value unit, words, frames, iocw, cdl; array a[0]; integer unit, words, frames, iocw; real cdl;
begin
    if words lss 0 or words gtr row_size(a) then
        fault(fault_index, 0);
    iom_transfer := code("MKST", "NAMC transfer_row", unit, row_number(a), words, frames, iocw, cdl,
        "ENTR")
end;

integer procedure iom_outcome(result);
value result; real result;
    iom_outcome := if result.result_exception_bit = 0 then io_done
        else if result.result_not_ready_bit = 1 then io_not_ready
        else io_parity;

% ---- The disk ----

integer procedure move_file_words(a, i, words, segment, iocw);
value i, words, segment, iocw; array a[0]; integer i, words, segment, iocw;
begin
    if words lss 0 or is_outside_words(a, i, words) then
        fault(fault_index, 0);
    move_file_words :=
        if segment lss 0 or segment + (words + 29) div 30 gtr first_overlay_segment
        then io_not_ready
        else iom_outcome(
            code("MKST", "NAMC transfer_with_disk", row_number(a), i, words, segment, iocw, "ENTR"))
end;

integer procedure read_disk(a, i, words, segment);
value i, words, segment; array a[0]; integer i, words, segment;
    read_disk := move_file_words(a, i, words, segment, iocw_input);

integer procedure write_disk(a, i, words, segment);
value i, words, segment; array a[0]; integer i, words, segment;
    write_disk := move_file_words(a, i, words, segment, 0);

% ---- Cards, the printer and the console ----

% A question mark is an invalid punch in BCL. Only in column 1 does that mean anything.
integer procedure read_card(a);
array a[0];
begin
    define read_in_bcl = 32 #, question_mark = 12 #;
    read_card :=
        if iom_transfer(reader_designate, a, 10, 0, iocw_input + iocw_translate,
            cdl_for(read_in_bcl)).result_words = 0 then io_end
        else if character(a, 0) = question_mark then io_control_card
        else io_done
end;

integer procedure punch_card(a);
array a[0];
begin
    define punch_in_bcl = 35 #;
    punch_card := iom_outcome(
        iom_transfer(punch_designate, a, 10, 0, iocw_translate, cdl_for(punch_in_bcl)))
end;

% The channel is in decimal digits. Passing the end of a page is an exception, and no error.
integer procedure print_line(a, words, lines, channel);
value words, lines, channel; array a[0]; integer words, lines, channel;
begin
    define print_and_feed = 16 #, only_feed = 17 #, bad_descriptor_bit = [4:1] #;
    real cdl, result;
    cdl := cdl_for(if words = 0 then only_feed else print_and_feed);
    if channel = 0 then
        cdl := cdl & lines[39:3:4]
    else
        cdl := cdl & (channel div 10)[31:3:4] & (channel mod 10)[27:3:4];
    result := iom_transfer(printer_designate, a, words, 0, iocw_translate, cdl);
    print_line := if result.result_not_ready_bit = 1 or result.bad_descriptor_bit = 1
        then iom_outcome(result) else io_done
end;

define longest_console_line = 2046 #;   % characters, six to a word of the buffer

array ebcdic_buffer[0:340];

define
    ebcdic_pointer = code(ebcdic_buffer, 0, "INDX", 4, "INSR 42, 3") #,
    translate_text(destination, source, count, translation) =
        code(destination, source, count, translation, "LOAD", "TRNS", "DLET", "DLET") #;

integer procedure type_line(a, count);
value count; array a[0]; integer count;
begin
    count := min(count, longest_console_line);
    if count lss 0 or is_outside_text(a, 0, count) then
        fault(fault_index, 0);
    translate_text(ebcdic_pointer, bcl_pointer(a, 0), count, "NAMC to_ebcdic");
    type_line := iom_outcome(iom_transfer(console_designate, ebcdic_buffer, count div 6,
        count mod 6, iocw_eight_bits, cdl_for(console_write_operation)))
end;

% The last character that the console sends is an ETX, which is no part of the line.
integer procedure read_line(a);
array a[0];
begin
    real result;
    result := iom_transfer(console_designate, ebcdic_buffer, longest_console_line div 6, 0,
        iocw_input + iocw_eight_bits, cdl_for(console_read_operation));
    io_count := min(6 times result.result_words + result.result_frames - 1, 8 times row_size(a));
    translate_text(bcl_pointer(a, 0), ebcdic_pointer, io_count, "NAMC to_bcl");
    read_line := iom_outcome(result)
end;

% ---- Tapes. A frame holds six bits, as on the B5500, so each machine reads the other's. ----

define
    tape_iocw(options) = (if Boolean(options) then iocw_translate else 0) #,
    tape_end_bit = [8:1] #,
    tape_mark_bit = [9:1] #,
    tape_parity_bit = [11:1] #;

% A block of another length than its buffer is an exception, and no error.
integer procedure tape_read_outcome(result);
value result; real result;
    tape_read_outcome := if result.result_not_ready_bit = 1 then io_not_ready
        else if result.tape_parity_bit = 1 then io_parity
        else if result.tape_mark_bit = 1 or result.tape_end_bit = 1 then io_end
        else io_done;

% The bit that reports a mark to a read reports a missing write ring here.
integer procedure tape_write_outcome(result);
value result; real result;
    tape_write_outcome := if result.tape_mark_bit = 1 then io_not_ready
        else tape_read_outcome(result);

% A backward read fills its buffer from the end, so a short block is then moved to the start.
integer procedure read_tape(unit, a, words, options);
value unit, words, options; array a[0]; integer unit, words, options;
begin
    define read_forward = 2 #, read_backward = 3 #;
    real result;
    Boolean backward;
    backward := options geq tape_backward;
    result := iom_transfer(first_tape_designate + unit, a, words, 0,
        tape_iocw(options) + iocw_input + (if backward then iocw_backward else 0),
        cdl_for(if backward then read_backward else read_forward));
    io_count := (if backward then words - result.result_words else result.result_words) +
        sign(result.result_frames);
    if backward then
        move_words(a, words - io_count, a, 0, io_count);
    read_tape := if io_count gtr 0 and result.tape_parity_bit = 0 then io_done
        else tape_read_outcome(result)
end;

define tape_write_operation = 6 #;

integer procedure write_tape(unit, a, words, options);
value unit, words, options; array a[0]; integer unit, words, options;
    write_tape := tape_write_outcome(iom_transfer(first_tape_designate + unit, a, words, 0,
        tape_iocw(options), cdl_for(tape_write_operation)));

real procedure control_tape(unit, iocw, cdl);
value unit, iocw, cdl; integer unit, iocw; real cdl;
    control_tape :=
        code("MKST", "NAMC transfer", first_tape_designate + unit, 0, iocw, cdl, "ENTR");

integer procedure move_tape(unit, motion);
value unit, motion; integer unit, motion;
begin
    define
        rewind_cdl = cdl_for(1) #,
        mark_cdl = cdl_for(tape_write_operation) & 2[31:3:4] #,
        one_block(operation) = cdl_for(operation) & 1[31:7:8] #,
        space_forward = 8 #,
        space_backward = 9 #;
    move_tape :=
        if motion = tape_rewind then
            (if control_tape(unit, 0, rewind_cdl).result_not_ready_bit = 1 then io_not_ready
             else io_done)
        else if motion = tape_write_mark then tape_write_outcome(control_tape(unit, 0, mark_cdl))
        else tape_read_outcome(control_tape(unit, 0,
            one_block(if motion = tape_space then space_forward else space_backward)))
end;

integer procedure tape_units;
    tape_units := 4;

Boolean procedure tape_is_ready(unit);
value unit; integer unit;
    tape_is_ready := control_tape(unit, iocw_test, 0).result_not_ready_bit = 0;

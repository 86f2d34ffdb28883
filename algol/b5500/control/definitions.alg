% The B5500's control program. It runs one job in normal state, and is itself always in control
% state, where nothing interrupts it. ../layout.h draws its memory and disk.
%
%   interrupts.alg   running the job, and waiting for units
%   job.alg          starting the job, serving its requests, and its faults and end
%   memory.alg       the heap
%   overlay.alg      making room, by sending code and rows away
%   presence.alg     bringing them in

define
    % An interrupt is named by its cell.
    timer_cell = 18 #,
    printer_finished = 21 #,
    channel_finished = 23 #,    % The first of four.
    first_job_interrupt = 48 #,
    invalid_address = 49 #,
    stack_overflow = 50 #,
    communication = 52 #,
    presence = 55 #,
    flag_bit = 56 #,
    invalid_index = 57 #,
    exponent_underflow = 58 #,
    exponent_overflow = 59 #,
    integer_overflow = 60 #,
    divide_by_zero = 61 #,

    channel_result = 12 #,      % The first of four.
    halt_word = 17 #,
    control_stack_top = 68 #,

    % Cells of the job's PRT.
    initiate_cell = 8 #,
    level_cell = 12 #,
    main_mark_cell = 13 #,
    relay_cell = 14 #,

    % Control words.
    l_bits = [37:2] #,
    r_bits = [41:9] #,
    brof_bit = [45:1] #,
    cwmf_bit = [15:1] #,
    control_word = 0 & 1[46:0:1] #,
    % A return word into an absent segment has no flag bit, and that segment's number in these.
    segment_high_bits = [43:6] #,
    segment_low_bits = [35:6] #,
    % A program descriptor names its segment. While that is absent, C counts from its start.
    segment_bits = [41:12] #,
    % A word of the segment table has the presence bit, the size, and the address in C. The address
    % stays when the segment goes.
    segment_entry(segment) = memory_word(segment_table + (segment)) #,
    disk_bits = f_bits #,

    % The heap is blocks, end to end. Each begins with a header, which its length counts.
    kind_bits = [46:2] #,
    length_bits = [44:15] #,
    owner_bits = f_bits #,      % A row's mother, or a segment's number.
    slot_bits = c_bits #,       % Where a row was on the disk, or 0.
    free_block = 0 #,
    row_block = 1 #,
    code_block = 2 #,
    fixed_block = 3 #,          % It cannot be overlaid. If it has an owner, that is only for now.
    header_of(kind, length, owner) = 0 & (kind)[46:1:2] & (length)[44:14:15] & (owner)[29:14:15] #,

    segment_words = 30 #,
    first_overlay_segment = 167232 #,
    overlay_segments = 32768 #,
    fault_stack_words = 256 #;

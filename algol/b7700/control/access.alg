% The control program of an ALGOL job on the B7700. Its procedures run at level 1, in control state,
% on the job's own stack. Those that are SAVE are entered from outside it. This file is read first,
% and has the words in which it speaks of the machine.

define
    operand_tag = 0 #,
    double_tag = 2 #,
    control_tag = 3 #,
    descriptor_tag = 5 #,

    tag_at(address) = (code(address, "LODT", "RTAG")) #,
    put_word(address, bits) = code(bits, address, "NAMC memory", "INDX", "OVRD") #,
    put_tagged(address, tag, bits) = put_word(address, code(bits, tag, "STAG")) #,

    present_descriptor(address, words) =
        (0 & (address)[19:19:20] & (words)[39:19:20] & 1[47:0:1]) #,

    % The processor's registers, as SPRR numbers them.
    register(number) = (code(number, "RPRR")) #,
    set_register(number, bits) = code(number, bits, "SPRR") #,
    d0_register = 0 #,
    d1_register = 1 #,          % the frame of the control program's latest procedure
    losr_register = 36 #,
    bosr_register = 37 #,
    mask_register = 42 #,
    time_register = 47 #,
    snr_register = 53 #,
    mode_register = 61 #,

    % An MSCW, and the RCW above it.
    entered_bit = [46:1] #,
    df_bits = [13:14] #,
    psr_bits = [35:3] #,
    pir_bits = [32:13] #,
    control_state_bit = [19:1] #,
    segment_bits = [12:13] #,

    % Cells that the generator has filled: see cells.def.
    stack_vector = code("VALC stack_vector") #,
    queue_heads = code("VALC queue_heads") #,
    unit_table = code("VALC unit_table") #,
    status_queue = code("VALC status_queue") #,
    iocb = code("VALC iocb") #,
    overlay_lists = code("VALC overlay_lists") #,
    segment_buffer = code("VALC segment_buffer") #,
    image_words = code("VALC image_words") #,
    stack_request = code("VALC stack_request") #,
    fault_texts = code("VALC fault_texts") #,

    job_stack_number = 3 #,
    stack_base(number) = memory_bits(stack_vector + number).address_bits #,
    spare_stack_words = 1024 #,     % beyond the limit, for closing the files after an overflow

    % Memory above the stack is a row of areas. Each has two words before its contents: its kind and
    % its whole size, and then its place on the disk and the address of its original descriptor.
    header_words = 2 #,
    area_size(area) = memory_word(area).[19:20] #,
    area_kind(area) = memory_word(area).[21:2] #,
    area_original(area) = memory_word(area + 1).[19:20] #,
    area_home(area) = memory_word(area + 1).[39:20] #,
    put_area(area, kind, size) = put_word(area, (size) & (kind)[21:1:2]) #,
    put_owner(area, original, home) = put_word(area + 1, (original) & (home)[39:19:20]) #,
    free_area = 0 #,
    code_area = 1 #,
    row_area = 2 #,
    fixed_area = 3 #;               % It holds original descriptors, whose addresses must last.

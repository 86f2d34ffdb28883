% What the B7700's run-time and its control program both say about the machine. This file is read
% first. A name in CODE is a cell of level 0: one of cells.def, or one of the control program's.

define
    % A word of memory that is known to be an operand, and any word without its tag.
    memory_word(address) = (code(address, "LODT")) #,
    memory_bits(address) = (code(address, "LODT", 0, "STAG")) #,

    % A descriptor.
    presence_bit = [47:1] #,
    extent_bits = [39:20] #,
    address_bits = [19:20] #,

    % The word before a row that is in memory holds the address of its original descriptor.
    original_of_row(address) = memory_word(address - 1).address_bits #,

    % Units, by their numbers in the IOM's unit table.
    reader_designate = 10 #,
    punch_designate = 11 #,
    printer_designate = 12 #,
    console_designate = 13 #,
    disk_designate = 14 #,
    first_tape_designate = 16 #,

    % Bits 47:12 of an IOCW (Reference Manual, chapter IV, section 2).
    iocw_input = 256 #,
    iocw_translate = 64 #,
    iocw_eight_bits = 32 #,
    iocw_backward = 8 #,
    iocw_test = 4 #,
    iocw_tags_too = 2 #,
    iocw_code_tags = 1 #,

    % A CDL word, from the unit's operation code (chapter IV, section 3).
    cdl_for(operation) = (0 & (operation)[47:7:8]) #,
    console_read_operation = 50 #,
    console_write_operation = 52 #,

    % A result descriptor.
    result_exception_bit = [0:1] #,
    result_not_ready_bit = [3:1] #,

    % The disk holds the job, then its files, and from here on what has been overlaid.
    first_overlay_segment = 400000 #,
    most_row_words = 524287 #;

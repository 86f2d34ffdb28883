% The B5500's words, and what a job can ask of its control program. Both are compiled with this
% file first. Bits are numbered from the right, so each is 47 less its number in the manual.
% ../layout.h has the generator's side of it.

define
    % Descriptors and control words.
    is_not_data = [46:1] #,     % It is a program descriptor or a control word.
    presence_bit = [45:1] #,
    program_bit = [44:1] #,
    size_bits = [39:10] #,
    f_bits = [29:15] #,
    c_bits = [14:15] #,
    msff_bit = [31:1] #,

    % An array's original descriptor is its mother, and its address is the array's number. The
    % mother and each copy have that address in F. An absent mother has in C its place on the disk,
    % or 0 if the row is all zeros.
    saved_bit = [43:1] #,       % The row is never overlaid.
    dope_bit = [42:1] #,        % Its words are the mothers of the next dimension.
    constant_bit = [41:1] #,    % It is still where the compiler put it on the disk.

    % Any word of memory, through the descriptor of word 0 that a PRT has in cell 10. A word with
    % its flag bit set would be followed or entered if a variable held it, so that is kept apart.
    absolute(address) = address, "DESC 10", "INX" #,
    memory_word(address) = code(absolute(address), "LOD", "MOP") #,
    is_unflagged(address) = Boolean(code(absolute(address), "LOD", "TOP", "XCH", "DEL")) #,
    store_operand(address, word) = code(word, absolute(address), "STD") #,
    store_flagged(address, word) = code(word, "MDS", absolute(address), "STD") #,
    frame_address = code(0, 0, "SSF").f_bits #,

    % In character mode, copies words from the source to the destination, 64 at a time and then
    % the rest. The count is at F - 1, and the count divided by 64 at F - 2.
    transfer_counted_words =
        "CRF 2", "BNS 3", "TRW 32", "TRW 32", "ENS", "CRF 1", "TRW 0" #,

    % A request has three words, and the answer replaces the first. A place is a reference to an
    % element, which keeps its row in memory.
    communicate(request, first, second, third) =
        code(first, second, third, request, "COM", "DEL", "DEL") #,
    request_transfer = 0 #,     % An I/O descriptor and a place. C of the result counts words moved.
    request_disk_read = 1 #,    % A count of words, a place and a segment. The answer is a result.
    request_disk_write = 2 #,
    request_space = 3 #,        % A count of words, which will never move. The answer is an address.
    request_discard = 4 #,      % A first mother and a count. Their rows become absent zeros.
    request_console = 5 #,      % As request_transfer, for a read that the operator must answer.
    request_free_words = 6 #,
    request_time = 7 #,
    request_io_time = 8 #,
    request_wait = 9 #,         % A count of ticks.
    request_stop = 10 #,        % A cause and a detail.

    % I/O descriptors and results.
    io_unit_bits = [44:5] #,
    io_inhibit_bit = [29:1] #,
    io_binary_bit = [26:1] #,
    io_backward_bit = [25:1] #,
    io_counted_bit = [24:1] #,
    io_read_bit = [23:1] #,
    io_control_bits = [20:6] #,     % Paper motion, or a count of disk segments.
    io_error_bits = [21:7] #,
    io_bad_address_bit = [21:1] #,
    io_end_bit = [20:1] #,
    io_device_error_bit = [19:1] #,
    io_parity_bit = [18:1] #,
    io_refusal_bits = [17:3] #,     % Not ready, a bad descriptor, or busy.
    disk_designate = 6 #,
    card_designate = 10 #,
    printer_designate = 22 #,
    console_designate = 30 #,
    descriptor_for(designate) = 0 & (designate)[44:4:5] #,
    reading_descriptor_for(designate) = descriptor_for(designate) & 1[23:0:1] #,

    group_mark_code = 31 #;

% The names that all system source shares. README.md says what they are for.

define
    array_saved = 1 #,
    array_lasting = 2 #,

    io_done = 0 #,
    io_end = 1 #,
    io_parity = 2 #,
    io_not_ready = 3 #,
    io_control_card = 4 #,

    tape_alpha = 1 #,
    tape_backward = 2 #,

    tape_rewind = 0 #,
    tape_write_mark = 1 #,
    tape_space = 2 #,
    tape_backspace = 3 #,

    record_next = 0 #,
    record_stay = 1 #,
    record_double = 2 #,
    record_page = 3 #,
    record_at = 4 #,
    record_stop = 5 #,
    record_back = 8 #,
    record_has_end_label = 16 #,

    blank = 48 #,
    constant_row(address) = row(first_constant_row + (address).[29:20]) #;

% Moving code and rows between memory and the disk. An absent original descriptor holds the number
% of a disk segment, its home, or 0 for a row that is still all zeros. An absent copy holds the
% address of its original.

% ---- Homes ----

% A home has 2 to the power of its class segments. The free ones of each class are a list, which is
% linked through the disk.

integer overlay_segments;   % how many have ever been given out

define home_class(words) = code((words - 1) div 30, "LOG2") #;

procedure move_overlay(address, words, segment, iocw);
value address, words, segment, iocw; integer address, words, segment, iocw;
    if disk_transfer(address, words, segment, iocw).result_exception_bit = 1 then
        halt(fault_no_disk, 0);

integer procedure new_home(words);
value words; integer words;
begin
    define disk_segments = 1000000 #;
    integer head, home, segments;
    head := overlay_lists + home_class(words);
    home := memory_word(head);
    if home neq 0 then
        move_overlay(head, 1, home, iocw_input)
    else
    begin
        segments := code(0, home_class(words), "DBST");
        home := first_overlay_segment + overlay_segments;
        if home + segments gtr disk_segments then
            fault_job(fault_no_disk, 0);
        overlay_segments := overlay_segments + segments
    end;
    new_home := home
end;

procedure release_home(home, words);
value home, words; integer home, words;
    if home geq first_overlay_segment then
    begin
        move_overlay(overlay_lists + home_class(words), 1, home, 0);
        put_word(overlay_lists + home_class(words), home)
    end;

% ---- Descriptors ----

% Where a descriptor says that its words are: its presence bit and its address.
define
    present_at(address) = ((address) & 1[47:0:1]) #,
    moved(bits, place) = ((bits) & (place)[47:47:1] & (place)[19:19:20]) #;

% In the stack from `lowest` up, gives a new place to each copy descriptor that has the old one.
procedure move_copies(old_place, new_place, lowest);
value old_place, new_place, lowest; real old_place, new_place; integer lowest;
begin
    define
        wanted = code(old_place & 1[46:0:1], descriptor_tag, "STAG") #,
        wanted_bits = code(1048575 & 3[47:1:2], 7, "STAG") #,
        first_words(count) = code(present_descriptor(lowest, count), descriptor_tag, "STAG") #;
    integer found;
    found := register(d1_register) - lowest;
    while (found := code(wanted, wanted_bits, first_words(found), "SRCH")) geq 0 do
        put_tagged(lowest + found, descriptor_tag, moved(memory_bits(lowest + found), new_place))
end;

procedure move_original(original, place);
value original, place; integer original; real place;
    put_tagged(original, tag_at(original), moved(memory_bits(original), place));

% Code never changes, so it is not written back. A constant row may have, and gets a home of its
% own, so that the job's disk can be booted again.
procedure overlay(area);
value area; integer area;
begin
    integer home, words;
    home := area_home(area);
    if area_kind(area) = row_area then
    begin
        words := area_size(area) - header_words;
        if home lss first_overlay_segment then
            home := new_home(words);
        move_overlay(area + header_words, words, home, 0);
        move_copies(present_at(area + header_words), area_original(area),
            stack_base(job_stack_number))
    end;
    move_original(area_original(area), home);
    release_area(area)
end;

% Gives the address of what an original descriptor describes, and brings that in if it is absent.
integer procedure make_present(original);
value original; integer original;
begin
    real descriptor;
    integer area, home, words;
    Boolean is_code;
    descriptor := memory_bits(original);
    if descriptor.presence_bit = 0 then
    begin
        is_code := tag_at(original) = control_tag;
        home := descriptor.address_bits;
        words := descriptor.extent_bits;
        area := new_area(words, if is_code then code_area else row_area);
        put_owner(area, original, home);
        if home = 0 then
            code(area + header_words, "NAMC memory", "INDX", 0, words, "TWOD")
        else
            move_overlay(area + header_words, words, home,
                iocw_input + (if is_code then iocw_code_tags else 0));
        move_original(original, present_at(area + header_words))
    end;
    make_present := memory_bits(original).address_bits
end;

% ---- The presence interrupt ----

integer procedure area_of(descriptor);
value descriptor; real descriptor;
    area_of := if descriptor.presence_bit = 1 then descriptor.address_bits - header_words else 0;

% The operator is tried again, so what else it needs must stay: its code, and both rows of a string
% operator. Otherwise each could drive out the other for ever.
procedure hold_operands(frame);
value frame; integer frame;
begin
    define twsd = 211 #, tund = 230 #, vari = 149 #;
    integer operator, count_address;
    held_code := area_of(interrupted_segment(frame));
    operator := interrupted_operator(frame);
    count_address := if operator = vari then frame - 2 else frame - 1;  % TRNS has a table too.
    if operator = twsd or operator = tund or operator = vari then
    begin
        if tag_at(count_address - 1) = descriptor_tag then
            held_source := area_of(memory_bits(count_address - 1));
        if tag_at(count_address - 2) = descriptor_tag then
            held_destination := area_of(memory_bits(count_address - 2))
    end
end;

procedure release_operands;
    held_code := held_source := held_destination := 0;

% Most copies of a row's descriptor last only for one operator, so at first only the top of the
% stack is searched. If another copy is met later, the whole stack is.
procedure serve_presence(frame, original);
value frame, original; integer frame, original;
begin
    define operand_words = 8 #;
    integer lowest, address;
    if tag_at(original) neq descriptor_tag and tag_at(original) neq control_tag then
        fault_job(fault_invalid_operand, 0);
    lowest := if memory_bits(original).presence_bit = 1 then stack_base(job_stack_number)
        else frame - operand_words;
    hold_operands(frame);
    address := make_present(original);
    release_operands;
    move_copies(original, present_at(address), lowest)
end;

% Transfers of array rows, and transfers that are set aside while an element is evaluated.

% READ(F, WORDS, A[*]) moves as many words as the count, the record and the row all have. `target`
% is the row's number. It gives the action label to go to, as end_transfer does.
integer procedure read_row(unit, control, address, words, target, labels);
value unit, control, address, words, target, labels;
integer unit, control, address, words, target, labels;
begin
    integer outcome;
    if unit geq 0 then
        outcome := read_record(unit, control, address);
    if outcome neq outcome_end and words > 0 then
    begin
        words := min(words, row_size(row(target)));
        if unit < 0 then
            move_words(row(-unit), 0, row(target), 0, min(words, row_size(row(-unit))))
        else
            move_words(row(record_row(unit)), 0, row(target), 0, min(words, record_words(unit)))
    end;
    if outcome neq outcome_none then
        read_row := action_for(outcome, labels, unit)
end;

integer procedure write_row(unit, control, address, words, source, labels);
value unit, control, address, words, source, labels;
integer unit, control, address, words, source, labels;
begin
    integer target, outcome;
    target := if unit < 0 then -unit else if words > 0 then begin_record(unit) else 0;
    if words > 0 then
    begin
        words := min(words, row_size(row(source)),
                     if unit < 0 then row_size(row(target)) else record_words(unit));
        move_words(row(source), 0, row(target), 0, words)
    end;
    if unit geq 0 then
        outcome := write_record(unit, max(words, 0), control, address);
    if outcome neq outcome_none then
        write_row := action_for(outcome, labels, unit)
end;

% A row in a list stands for all its elements. Whole words are moved, since on the B5500 a word of
% text may not be a value.
procedure transfer_row(number, rounded);
value number, rounded; integer number; Boolean rounded;
begin
    integer size, i, whole;
    size := row_size(row(number));
    if io_form neq form_binary then
    begin
        for i := 0, i + 1 while i < size and io_outcome = outcome_none do
            if value_is_wanted then
                put_value(row(number)[i])
            else if get_value then
                row(number)[i] := if rounded then whole := value_read else value_read
    end
    else if io_column < io_limit then
    begin
        size := min(size, (io_limit - io_column) div 8);
        if io_reading then
            move_words(io_record, io_column div 8, row(number), 0, size)
        else
            move_words(row(number), 0, io_record, io_column div 8, size);
        io_column := io_column + size | 8
    end
end;

% A function in a list may do a READ or WRITE of its own, even on the same file. So the compiled
% code sets the transfer aside around it, with a print line's worth of its record.
%
% A jump out of the function never resumes the transfer. The places are therefore used in a ring,
% where one that was abandoned does no harm, and each holds the mark of the transfer that is in it.
define
    suspension_places = 16 #,
    suspension_words = 51 #,    % the mark, the state and the record
    suspended_record_words = 17 #;

real array suspended_transfers[0:815];
integer suspension_mark;

integer procedure suspend_transfer;
begin
    integer place;
    suspend_transfer := suspension_mark := suspension_mark + 1;
    place := suspension_mark mod suspension_places | suspension_words;
    suspended_transfers[place] := suspension_mark;
    move_words(transfer_state, 0, suspended_transfers, place + 1, io_state_words);
    if io_file geq 0 and io_limit > 0 then
        move_words(io_record, 0, suspended_transfers, place + 1 + io_state_words,
                   min(io_limit div 8, suspended_record_words))
end;

% It passes on `x`, which was evaluated while the transfer was set aside.
real procedure resume_transfer(mark, x);
value mark, x; integer mark; real x;
begin
    integer place;
    place := mark mod suspension_places | suspension_words;
    if suspended_transfers[place] neq mark then
        fault(fault_transfer_depth, suspension_places);
    suspension_mark := mark - 1;
    move_words(suspended_transfers, place + 1, transfer_state, 0, io_state_words);
    if io_file geq 0 and io_limit > 0 then
        move_words(suspended_transfers, place + 1 + io_state_words, io_record, 0,
                   min(io_limit div 8, suspended_record_words));
    resume_transfer := x
end;

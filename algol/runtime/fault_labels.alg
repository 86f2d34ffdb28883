% Fault labels: where a program goes on after an invalid index, a division by zero or an overflow.
%
% Each MONITOR declaration of faults makes a handler, which is a thunk in its block's frame. The
% handlers are chained from the oldest to the newest, and only the first fault_label_count of them
% are alive. So a jump out of blocks only lowers the count, and never looks into a dead frame.
%
% A handler first calls the next, if that is alive. It then goes to its label for fault_sought, if
% it has one; so the newest label wins. If nothing is sought, the last takes new_fault_handler as
% its next.

integer fault_label_count, fault_sought;

% The compiler binds thunks to these, so to read one is to call it.
real first_fault_handler, new_fault_handler;

% Gives the new handler's place in the chain, from 1.
integer procedure add_fault_handler;
begin
    define most_handlers = 1023 #;
    real ignored;
    if fault_label_count = most_handlers then
        fault(fault_too_many_fault_labels, most_handlers);
    fault_sought := fault_none;
    if fault_label_count > 0 then
        ignored := first_fault_handler;
    add_fault_handler := fault_label_count := fault_label_count + 1
end;

procedure drop_fault_labels(count);
value count; integer count;
    fault_label_count := count;

procedure go_to_fault_label(cause);
value cause; integer cause;
begin
    real ignored;
    fault_sought := cause;
    if fault_label_count > 0 and cause geq fault_index and cause leq fault_flag_bit then
        ignored := first_fault_handler
end;

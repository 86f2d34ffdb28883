% The life of a job: leaving blocks, faults, and the end.

integer
    selector,           % It chooses an element of a switch, or a lower bound of an array.
    arguments_passed;   % A call through a formal procedure leaves their number here.

Boolean job_is_ending;

% A mark counts the three things that a block can take.
define
    arrays_field = [19:20] #,
    files_field = [28:9] #,
    fault_labels_field = [38:10] #;

integer procedure block_mark;
    block_mark := array_mark & file_count[28:8:9] & fault_label_count[38:9:10];

procedure leave_blocks(mark);
value mark; integer mark;
begin
    if fault_label_count neq mark.fault_labels_field then
        drop_fault_labels(mark.fault_labels_field);
    if file_count neq mark.files_field then
        close_files(mark.files_field);
    release_arrays(mark.arrays_field)
end;

% What was written before a fault is kept. A second fault, while files are closed, stops at once.
save procedure fault(cause, detail);
value cause, detail; integer cause, detail;
begin
    own integer first_cause, first_detail;
    if not job_is_ending then
    begin
        go_to_fault_label(cause);
        job_is_ending := true;
        first_cause := cause;
        first_detail := detail;
        close_files(0)
    end;
    stop_job(first_cause, first_detail)
end;

procedure end_job;
begin
    close_files(0);
    stop_job(fault_none, 0)
end;

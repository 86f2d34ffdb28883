% The clock, double precision, jumps out of inner procedures, and the end of a job.

real double_high, double_low;

integer procedure elapsed_ticks;
    elapsed_ticks := communicate(request_time, 0, 0, 0);

integer procedure io_ticks;
    io_ticks := communicate(request_io_time, 0, 0, 0);

procedure wait_ticks(ticks);
value ticks; integer ticks;
    code(communicate(request_wait, ticks, 0, 0), "DEL");

procedure double_operation(operation, ah, al, bh, bl);
value operation, ah, al, bh, bl; integer operation; real ah, al, bh, bl;
begin
    define in_double(operator) =
        code(al, ah, bl, bh, operator,
             reference(double_high), "STD", reference(double_low), "STD") #;
    if operation = 0 then in_double("DLA")
    else if operation = 1 then in_double("DLS")
    else if operation = 2 then in_double("DLM")
    else in_double("DLD")
end;

% The generator calls this for a jump to the label of an outer procedure. It follows the frames back
% to the latest that has that procedure's landing mark at that offset: see ../generator.h.
save integer procedure latest_landing_mark(owner, offset);
value owner, offset; integer owner, offset;
begin
    integer frame, limit, link;
    real word;
    frame := frame_address;
    do begin
        limit := link := memory_word(frame).f_bits;
        while memory_word(link).msff_bit = 1 do
            link := memory_word(link).f_bits;
        frame := memory_word(link).f_bits;
        link := frame + offset;
        word := memory_word(link)
    end
    until link < limit and word.f_bits = frame and word.c_bits = owner and not is_unflagged(link);
    latest_landing_mark := link
end;

save procedure stop_job(cause, detail);
value cause, detail; integer cause, detail;
    code(communicate(request_stop, cause, detail, 0), "DEL");

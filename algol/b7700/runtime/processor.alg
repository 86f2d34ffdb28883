% The B7700's clock, its double precision, and the end of a job.

% The time of day counts every two microseconds.
define sixtieths(time) = ((time) times 3 div 25000) #;

integer procedure elapsed_ticks;
    elapsed_ticks := sixtieths(code("MKST", "NAMC read_clock", "ENTR"));

integer procedure io_ticks;
    io_ticks := sixtieths(code("VALC time_waited"));

procedure wait_ticks(ticks);
value ticks; integer ticks;
    code("MKST", "NAMC wait_for", ticks times 25000 / 3, "ENTR");

real double_high, double_low;

% The second word of a double holds more of the exponent here. The B5500 has no such bits, so a
% result that needs them is out of range.
procedure double_operation(operation, ah, al, bh, bl);
value operation, ah, al, bh, bl; integer operation; real ah, al, bh, bl;
begin
    define
        operate(mnemonic) = code(ah, al.[38:39], "JOIN", bh, bl.[38:39], "JOIN", mnemonic, "SPLT",
            reference(double_low), "STOD", reference(double_high), "STOD") #,
        high_exponent = [47:9] #,
        exponent_sign = [45:1] #;
    if operation = 0 then operate("ADD")
    else if operation = 1 then operate("SUBT")
    else if operation = 2 then operate("MULT")
    else operate("DIVD");
    if double_low.high_exponent neq 0 then
    begin
        if double_high.exponent_sign = 0 then
            fault(fault_exponent_overflow, 0);
        double_high := double_low := 0
    end
end;

save procedure stop_job(cause, detail);
value cause, detail; integer cause, detail;
    code("MKST", "NAMC halt", cause, detail, "ENTR");

% TIME and WHEN. Every job begins at noon on Monday, 1 June 1970, so that every run is the same.

define
    ticks_per_second = 60 #,
    ticks_at_noon = 2592000 #,
    ticks_per_day = 5184000 #;

% `text` names TIME in the fault for an argument that only the MCP could answer.
real procedure time_function(which, text);
value which, text; integer which, text;
begin
    if which < -1 or which > 6 then
        fault(fault_needs_mcp, text);
    time_function := case which + 1 of (
        0,                                                  % the user code: there is none
        "70152",                                            % the year, and the day within it
        (ticks_at_noon + elapsed_ticks) mod ticks_per_day,  % the time of day
        elapsed_ticks - io_ticks,                           % processor time
        io_ticks,                                           % input and output time
        elapsed_ticks mod 64,                               % the six-bit interval timer
        "060170",                                           % month, day and year
        "   MON")                                           % the day of the week, without DAY
end;

procedure wait_seconds(seconds);
value seconds; real seconds;
    if seconds > 0 then
        wait_ticks(seconds | ticks_per_second);

% Sharing out memory. Areas that can be overlaid are taken in turn, all the way round, so the oldest
% is the first to go. Fixed areas are kept low, where they do not break up the rest. Free areas are
% joined only when a search passes over them.

integer
    first_area, areas_end,
    next_area,          % where the search for an area that can be overlaid begins
    next_fixed_area,    % and that for a fixed one
    unused_words,
    run_end,            % of the areas that find_run has found
    held_code, held_source, held_destination;   % areas that an interrupted operator needs

procedure start_areas(first, limit);
value first, limit; integer first, limit;
begin
    next_fixed_area := first_area := first;
    areas_end := limit;
    unused_words := limit - first;
    next_area := first + unused_words div 16;
    put_area(first, free_area, next_area - first);
    put_area(next_area, free_area, limit - next_area)
end;

% The first run of areas from `start` on, round the end, that has so many words and nothing above
% the given kind; or 0.
integer procedure find_run(start, words, highest_kind);
value start, words, highest_kind; integer start, words, highest_kind;
begin
    integer first, area, laps;
    first := run_end := start;
    while run_end - first lss words and (laps = 0 or laps = 1 and first lss start) do
        if run_end = areas_end then
        begin
            laps := laps + 1;
            first := run_end := first_area
        end
        else
        begin
            area := run_end;
            run_end := area + area_size(area);
            if area_kind(area) gtr highest_kind or area = held_code or area = held_source or
                area = held_destination then
                first := run_end
        end;
    find_run := if run_end - first lss words then 0 else first
end;

procedure release_area(area);
value area; integer area;
begin
    integer size;
    size := area_size(area);
    if area_kind(area) = fixed_area then
        next_fixed_area := min(next_fixed_area, area)
    else if area + size = next_area then
        next_area := area;
    put_area(area, free_area, size);
    unused_words := unused_words + size
end;

% Overlays all that is in a run, and makes one area of its first words.
procedure claim_run(first, words, kind);
value first, words, kind; integer first, words, kind;
begin
    integer area;
    area := first;
    while area lss run_end do
    begin
        if area_kind(area) neq free_area then
            overlay(area);
        area := area + area_size(area)
    end;
    put_area(first, kind, words);
    if first + words lss run_end then
        put_area(first + words, free_area, run_end - first - words);
    unused_words := unused_words - words;
    if kind neq fixed_area or next_area gtr first and next_area lss run_end then
        next_area := first + words;
    if kind = fixed_area or next_fixed_area gtr first and next_fixed_area lss run_end then
        next_fixed_area := first + words
end;

% Whether so many words can be had with plenty left. If not, a search for free ones would be long,
% and would likely fail.
Boolean procedure is_plentiful(words);
value words; integer words;
    is_plentiful := unused_words - words gtr (areas_end - first_area) div 8;

integer procedure new_area(size, kind);
value size, kind; integer size, kind;
begin
    integer words, area;
    words := size + header_words;
    if kind neq fixed_area and is_plentiful(words) then
        area := find_run(next_area, words, free_area);
    if area = 0 then
        area := find_run(if kind = fixed_area then next_fixed_area else next_area, words, row_area);
    if area = 0 then
        fault_job(fault_no_memory, size);
    claim_run(area, words, kind);
    new_area := area
end;

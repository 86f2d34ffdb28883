% XALGOL's pointers, REPLACE and SCAN.
%
% A pointer is a row's number and the index of a character in it. The index has pointer_bias added,
% so that a pointer may stray before its row, as long as it is not used there. One that has not been
% set is 0.
%
%     43.......24   23..........0
%    [    row    ] [ index + bias ]

define
    pointer_bias = 8388608 #,
    pointer_row(p) = row(pointer_row_number(p)) #,
    pointer_index(p) = (p.[23:24] - pointer_bias) #,
    pointer_moved(p, count) = p & (p.[23:24] + count)[23:23:24] #,

    % Which characters a condition passes: a sum of the first three, or one of the others.
    passes_less = 1 #,
    passes_equal = 2 #,
    passes_greater = 4 #,
    passes_alpha = 8 #,
    passes_not_alpha = 16 #;

% What the last transfer or scan left, for the variables that it updates and for TOGGLE.
real source_after;
integer count_left;
Boolean count_ran_out;

array word_of_text[0:0];    % Here a word is turned into characters, and back.

% ---- Pointer expressions ----

real procedure pointer_at(number, word);
value number, word; integer number, word;
    pointer_at := pointer_plus(pointer_bias & number[43:19:20], 8 times word);

real procedure pointer_to_constant(address);
value address; integer address;
    pointer_to_constant := (pointer_bias + 8 times address.[9:10])
        & (first_constant_row + address.[29:20])[43:19:20];

real procedure pointer_plus(p, count);
value p, count; real p; integer count;
begin
    if abs(pointer_index(p) + count) geq pointer_bias then
        fault(fault_pointer, 0);
    pointer_plus := pointer_moved(p, count)
end;

% Moves on to the start of a word, unless it is at one.
real procedure pointer_at_word(p);
value p; real p;
    pointer_at_word := if p.[2:3] = 0 then p else pointer_plus(p, 8 - p.[2:3]);

% Pointers into different rows are further apart than any in one row.
integer procedure pointer_delta(p, q);
value p, q; real p, q;
    pointer_delta := if p.[43:20] = q.[43:20] then q.[23:24] - p.[23:24]
        else sign(q.[43:20] - p.[43:20]) times 2 times pointer_bias;

integer procedure pointer_row_number(p);
value p; real p;
begin
    if p.[43:20] = 0 then
        fault(fault_pointer, 0);
    pointer_row_number := p.[43:20]
end;

% ---- Reading characters ----

Boolean procedure is_in_alpha(c);
value c; real c;
begin
    integer zone, digit;
    zone := c.[5:2];
    digit := c.[3:4];
    is_in_alpha := digit leq 9 and digit geq (if zone = 0 then 0 else if zone = 3 then 2 else 1)
end;

% A character's place in the order that the B5500's character mode compares by.
integer procedure collating_place(c);
value c; integer c;
begin
    integer places;
    places := table(
        53, 54, 55, 56, 57, 58, 59, 60, 61, 62, 19, 20, 63, 21, 22, 23,
        24, 25, 26, 27, 28, 29, 30, 31, 32, 33,  1,  2,  6,  3,  4,  5,
        34, 35, 36, 37, 38, 39, 40, 41, 42, 43,  7,  8, 12,  9, 10, 11,
         0, 13, 45, 46, 47, 48, 49, 50, 51, 52, 14, 15, 44, 16, 17, 18);
    collating_place := constant_row(places)[places.[9:10] + c]
end;

% Its sign is that of p's characters less q's. Those at q repeat after `period`.
integer procedure compare_characters(p, q, period, count);
value p, q, period, count; real p, q; integer period, count;
begin
    integer i, a, b;
    while i < count and a = b do
    begin
        a := character(pointer_row(p), pointer_index(p) + i);
        b := character(pointer_row(q), pointer_index(q) + (if i < period then i else i mod period));
        i := i + 1
    end;
    compare_characters := if a = b then 0 else collating_place(a) - collating_place(b)
end;

real procedure characters_as_word(p, count);
value p, count; real p; integer count;
begin
    if count < 0 or count > 8 then
        fault(fault_word_characters, count);
    word_of_text[0] := 0;
    move_characters(pointer_row(p), pointer_index(p), word_of_text, 8 - count, count);
    characters_as_word := word_of_text[0]
end;

% As in the B5500's input convert, only the last character's zone counts, and it is the sign.
integer procedure digits_as_integer(p, count);
value p, count; real p; integer count;
begin
    define minus_zone = 2 #;
    integer i, c, sum;
    for i := 0 step 1 until count - 1 do
    begin
        c := character(pointer_row(p), pointer_index(p) + i);
        sum := 10 times sum + c.[3:4]
    end;
    digits_as_integer := if c.[5:2] = minus_zone then -sum else sum
end;

% Gives the number of characters at p that pass a condition, but no more than `count`.
integer procedure scan_characters(p, count, passes, given);
value p, count, passes, given; real p, given; integer count, passes;
begin
    integer number, first, passed, c;
    Boolean stopped;
    number := pointer_row_number(p);
    first := pointer_index(p);
    given := given.[5:6];
    while passed < count and not stopped do
    begin
        c := character(row(number), first + passed);
        stopped :=
            if passes = passes_equal then c neq given
            else if passes = passes_less + passes_greater then c = given
            else if passes = passes_alpha then not is_in_alpha(c)
            else if passes = passes_not_alpha then is_in_alpha(c)
            else if c = given then passes.[1:1] = 0
            else if collating_place(c) < collating_place(given) then passes.[0:1] = 0
            else passes.[2:1] = 0;
        if not stopped then
            passed := passed + 1
    end;
    source_after := pointer_moved(p, passed);
    count_left := count - passed;
    count_ran_out := not stopped;
    scan_characters := passed
end;

% ---- Transfers. Each gives its destination, moved on. A count below 0 is taken as 0. ----

real procedure replace_characters(p, source, count);
value p, source, count; real p, source; integer count;
begin
    count := max(count, 0);
    move_characters(pointer_row(source), pointer_index(source), pointer_row(p), pointer_index(p),
        count);
    source_after := pointer_moved(source, count);
    replace_characters := pointer_moved(p, count)
end;

real procedure replace_words(p, source, count);
value p, source, count; real p, source; integer count;
begin
    count := max(count, 0);
    p := pointer_at_word(p);
    source := pointer_at_word(source);
    move_words(pointer_row(source), pointer_index(source) div 8, pointer_row(p),
        pointer_index(p) div 8, count);
    source_after := pointer_moved(source, 8 times count);
    replace_words := pointer_moved(p, 8 times count)
end;

real procedure replace_repeating(p, source, length, count);
value p, source, length, count; real p, source; integer length, count;
begin
    count := if length = 0 then 0 else max(count, 0);
    if length = 1 then
        fill_characters(pointer_row(p), pointer_index(p), count,
            character(pointer_row(source), pointer_index(source)))
    else
    begin
        replace_characters(p, source, min(length, count));
        if count > length then
            replace_characters(pointer_moved(p, length), p, count - length)
    end;
    replace_repeating := pointer_moved(p, count)
end;

real procedure replace_by_word(p, word, count);
value p, word, count; real p, word; integer count;
begin
    word_of_text[0] := word;
    replace_by_word := replace_repeating(p, pointer_at(row_number(word_of_text), 0), 8, count)
end;

% The last `count` digits of the number's magnitude.
real procedure replace_digits(p, number, count);
value p, number, count; real p; integer number, count;
begin
    integer i;
    count := max(count, 0);
    number := abs(number);
    for i := count - 1 step -1 until 0 do
    begin
        set_character(pointer_row(p), pointer_index(p) + i, entier(number mod 10));
        number := number div 10
    end;
    replace_digits := pointer_moved(p, count)
end;

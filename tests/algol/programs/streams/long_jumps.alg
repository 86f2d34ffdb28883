% Jumps over more than 63 syllables. `padding` is 160 of them, and adds 1 to the tally, modulo 64.
% machines: b5500
begin
    file out printer 1 (2, 15);
    define eight = tally := tally + 8; tally := tally + 8; tally := tally + 8; tally := tally + 8;
            tally := tally + 8; tally := tally + 8; tally := tally + 8; tally := tally + 8 #,
        forty = eight; eight; eight; eight; eight #,
        padding = forty; forty; forty; forty; tally := tally + 1 #;
    integer stream procedure branch(c); value c;
    begin
        si := loc c; si := si + 7;
        if sc = "1" then begin padding end else begin padding; padding end;
        branch := tally
    end;
    integer stream procedure nest(n, leave); value n, leave;
    begin n(padding; leave(jump out 2); padding); nest := tally end;
    integer stream procedure loop(n); value n;
    begin
        local t;
    again:
        padding;
        t := tally; si := loc t; di := loc n;
        if 8 sc neq dc then go to again;
        loop := tally
    end;
    integer stream procedure table(n); value n;
    begin
        label a, b, c, d;
        ci := ci + n; go to a; go to b; go to c; go to d;
    d:  padding;
    c:  padding;
    b:  padding;
    a:  table := tally
    end;
    write(printer, <2I3>, branch(1), branch(2));
    write(printer, <3I3>, nest(0, 0), nest(5, 0), nest(5, 1));
    write(printer, <I3>, loop(9));
    write(printer, <4I3>, table(0), table(1), table(2), table(3))
end.

% Tests, nests and jumps in stream procedures. The answers were worked out by hand.
% machines: b5500
begin
    file out printer 1 (2, 15);
    array a, b[0:1];
    integer i;
    stream procedure texts(a, b);
    begin di := a; ds := 16 lit "AB12 CD,EFGHIJKL"; di := b; ds := 16 lit "AB12 CE,EFGHIJKL" end;
    integer stream procedure letters(a);
    begin si := a; 16(if sc = alpha then tally := tally + 1 else jump out; si := si + 1);
        letters := tally
    end;
    integer stream procedure comma(a);
    begin
        si := a;
        4(4(if sc = "," then jump out 2 to found; si := si + 1; tally := tally + 1));
        tally := 63;
    found:
        comma := tally
    end;
    integer stream procedure order(a, b, n); value n;
    begin
        si := a; di := b;
        if n sc < dc then tally := 1;
        si := a; di := b;
        if n sc = dc then tally := 2;
        si := a; di := b;
        if n sc > dc then;
        if toggle then tally := 3;
        order := tally
    end;
    integer stream procedure product(m, n); value m, n;
    begin m(n(tally := tally + 1)); 0(tally := 9); product := tally end;
    integer stream procedure same(n); value n;
    begin tally := 5; tally := n; same := tally end;
    integer stream procedure choose(n); value n;
    begin
        label zero, one, two;
        ci := ci + n; go to zero; go to one; go to two;
    two: tally := tally + 20;
    one: tally := tally + 10;
    zero: choose := tally
    end;
    integer stream procedure subroutine;
    begin
        local back; label add, done;
        back := ci; go add;
        back := ci; go add;
        go done;
    add: tally := tally + 7; ci := back;
    done: subroutine := tally
    end;

    texts(a, b);
    write(printer, <2I3>, letters(a), comma(a));
    write(printer, <3I3>, order(a, b, 7), order(a, b, 6), order(b, a, 16));
    write(printer, <3I3>, product(6, 7), product(0, 7), product(6, 64));
    write(printer, <2I3>, same(0), same(33));
    write(printer, <3I3>, for i := 0, 1, 2 do choose(i));
    write(printer, <I3>, subroutine)
end.

% Labels and switches, by the Revised Report's sections 3.5, 4.3 and 5.3. Traced by hand.
begin
    file out line 4 (2, 15);
    integer i, depth;
    switch simple := one, two, three;
    switch mixed := if i > 0 then four else five, simple[i];
    procedure say(n); value n; integer n; write(line, <i3>, n);
    procedure dive(n); value n; integer n;
    begin
        array room[0:500];
        room[0] := depth := n;
        if n = 5 then go to surfaced;
        dive(n + 1)
    end;
    procedure choose(s, n); value n; switch s; integer n; go to s[n];
    procedure by_value(l); value l; label l; begin i := 0; go to l end;
    procedure by_name(l); label l; begin i := 0; go to l end;
    real procedure escapes; begin escapes := 1; go to escaped end;

    go to simple[0]; go to simple[4]; say(0);
    go to simple[1.6];
one:    say(1); i := 3; go to mixed[2];
two:    say(2); choose(simple, 1);
three:  say(3); by_value(if i > 0 then four else five);
four:   say(4); i := 1; by_name(if i > 0 then four else five);
five:   say(5); goto 007;
    say(6);
7:  say(7);
    i := 0;
again:
    dive(1);
surfaced:
    comment Were the arrays not given back, 300 dives would fill any memory;
    if (i := i + 1) < 300 then go again;
    say(depth);
    i := 1 + 2 | escapes;
escaped:
    say(i);
round:
    begin
        array inner[1:1000];
        inner[1] := i := i + 1;
        if i < 900 then go to round
    end;
    say(i)
end.

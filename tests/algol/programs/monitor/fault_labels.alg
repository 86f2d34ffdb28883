% Each fault goes to the newest label that is set for it. The last has none.
% status: 3
% stderr: divide by zero
begin
    file out printer 1 (2, 15);
    array a[0:1]; real x; integer i;
    label l1, l2, l3, l4, l5, l6;
    monitor index, zero, intovr, expovr := too_large;
    procedure say(n); value n; integer n; write(printer, <I2>, n);
    % The activation at depth 2 alone sets its label, and catches a fault from depth 0.
    procedure descend(depth); value depth; integer depth;
    begin
        label caught, done;
        monitor index;
        if depth = 2 then index := caught;
        if depth = 0 then a[i] := 0 else descend(depth - 1);
        go to done;
    caught:
        say(10 + depth);
    done:
    end;

    i := 2;
    index := l1; a[i] := 1; say(0);
l1: say(1);
    zero := l2; x := 1 / x; say(0);
l2: say(2);
    intovr := too_large := l3; x := 1@60; i := x; say(0);
l3: say(3);
    too_large := l4; x := 1@60; x := x times x; say(0);
l4: say(4);
    i := 2; descend(4);
    index := l5; descend(1); say(0);
l5: say(5);
    descend(3);
    too_large := l6; x := exp(200); say(0);
l6: say(6);
    zero := 0; x := 0; x := 1 / x; say(0)
end.

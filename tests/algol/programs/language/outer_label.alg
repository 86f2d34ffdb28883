% A jump from an inner procedure reaches the activation that it belongs to. Traced by hand.
begin
    file out line 4 (2, 15);
    integer procedure find(n); value n; integer n;
    begin
        procedure give_up; go to failed;
        if n = 0 then give_up;
        find := find(n - 1) + 10;
        go to done;
    failed:
        find := 1;
    done:
    end;
    procedure pass_down(n, l); value n; integer n; label l;
    begin
        if n = 3 then pass_down(n - 1, here) else if n > 0 then pass_down(n - 1, l) else go to l;
        write(line, <"returned to", i2>, n);
        go to done;
    here:
        write(line, <"landed in", i2>, n);
    done:
    end;
    write(line, <i3>, find(2));
    pass_down(4, finish);
finish:
end.

% The Revised Report's section 4.1.3: a declaration holds throughout its block. Worked by hand.
begin
    file out line 4 (2, 15);
    integer x, list, case, sin;
    x := 1; list := 2; case := 3; sin := 4;
    begin
        procedure show; write(line, <i3>, x);
        integer x;
        x := 5; show;
        begin real x; x := 6; show end the innermost block;
    end;
    write(line, <4i3>, x, list, case, sin)
end

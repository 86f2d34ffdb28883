% The Modified Report's procedures. The answers are worked out by hand.
begin
    integer n, i;
    real x, sum;
    procedure say(text); string text; outstring(1, text);
    ininteger(0, n);
    for i := 1 step 1 until n do
    begin
        inreal(0, x);
        sum := sum + x
    end;
    say("The sum of ");
    outinteger(1, n);
    outstring(1, "numbers is ");
    outreal(1, sum);
    outterminator(1);
    outterminator(1);
    for i := 3, 2, 1 do
        outchar(1, "abc", i);
    outinteger(1, -2.7)
end

% Procedures as parameters, with every kind of parameter of their own. Worked by hand.
begin
    file out line 4 (2, 15);
    integer ticks, k; integer array a[5:7];
    real procedure twice(f, x); value x; real procedure f; real x; twice := f(f(x));
    real procedure square(x); value x; real x; square := x | x;
    real procedure through(g, f, x); real procedure g, f; real x; through := g(f, x);
    procedure tick; ticks := ticks + 1;
    procedure repeat(p, n); value n; procedure p; integer n; thru n do p;
    integer procedure seven; seven := 7;
    integer procedure doubled(f); integer procedure f; doubled := f + f;
    procedure set_last(v, n); array v; integer n; v[7] := n;
    procedure apply(p); procedure p; p(a, 42);
    procedure increase(n); integer n; n := n + 1;
    procedure on_k(p); procedure p; p(k);
    procedure leave(l); label l; go to l;
    procedure escape(p); procedure p; begin p(done); write(line, <"not reached">) end;
    write(line, <i6>, twice(square, 3), twice(sqrt, 81), twice(abs, -4), through(twice, square, 2));
    repeat(tick, 4); apply(set_last); on_k(increase); on_k(increase);
    write(line, <4i6>, ticks, doubled(seven), a[7], k);
    escape(leave);
done:
    write(line, <"left">)
end.

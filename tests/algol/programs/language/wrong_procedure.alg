% status: 2
% stderr: wrong_procedure.alg:10:10: error: none has no parameters, but as f it is called with some
% stderr: wrong_procedure.alg:11:11: error: one has parameters, but as f it is called with none
begin
    integer i;
    procedure none; i := 1;
    procedure one(v); integer v; i := v;
    procedure some(f); procedure f; f(1);
    procedure alone(f); procedure f; f;
    some(none);
    alone(one)
end.

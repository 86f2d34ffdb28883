% Every error is reported at its own place, and the compiler goes on after each.
% status: 2
% stderr: errors.alg:17:19: error: i is already declared in this block, on line 17
% stderr: errors.alg:19:13: error: expected an expression, but found ';'
% stderr: errors.alg:20:10: error: j is not declared
% stderr: errors.alg:21:10: error: this is a Boolean value, where a number is needed
% stderr: errors.alg:22:5: error: this array takes 1 subscript, not 2
% stderr: errors.alg:23:5: error: p takes 1 argument, not 2
% stderr: errors.alg:24:11: error: i is a simple variable, where a label is needed
% stderr: errors.alg:25:7: error: an assignment is written with ':=', not '='
% stderr: errors.alg:27:5: error: expected ';' or END, but found i
% stderr: errors.alg:27:10: error: p is a procedure with no value, where a function is needed
% stderr: errors.alg:28:14: error: expected THEN, but found i
% stderr: errors.alg:29:12: error: this field does not lie within a word
% stderr: errors.alg:30:10: error: this number is out of the machine's range
begin
    integer i, k, i; array a[1:2];
    procedure p(x); real x; k := x;
    i := 1 +;
    i := j + j;
    i := k > 1;
    a[1, 2] := 0;
    p(1, 2);
    go to i;
    i = 2;
    i := 3
    i := p(1);
    if k > 0 i := 1;
    i := k.[50:1];
    i := 1@99
end.

% DEFINE is a replacement of text. Each answer is that of the text, written out by hand.
begin
    file out line 4 (2, 15);
    integer i; integer array a[0:3];
    define size = 3 #, sum = 1 + 2 #, low_byte = [40:8] #, text = "#,%" #,
           show(x) = write(line, <i5>, x) #, element[n] = a[n] #,
           both(first, second) = begin first; second end #,
           loop = for i := 0 step 1 until size do comment a # in a comment; #;
    loop element[i] := 10 | i;
    show(sum | 2); show(element[size]); show(max(4, 9));
    both(i := 300, begin i := i.low_byte; show(i) end);
    write(line, <a3>, text);
    begin
        integer size;
        define sum = 7 #;
        size := 8; show(size + sum)
    end;
    show(size + sum)
end.

% CLOSE(F, *) leaves a tape at its next file. The first file here begins with a label, made by hand.
% options: --file tape=scratch.tap,new
begin
    file out line 1(2, 15);
    alpha file tape(2, 10);
    array a[0:9];
    write(tape, <" LABEL  0000000">);  close(tape, *);
    write(tape, <"FIRST">);  write(tape, <"SKIPPED">);  close(tape, *);
    write(tape, <"SECOND">);
    rewind(tape);
    read(tape, 10, a[*]);  write(line, 10, a[*]);  close(tape, *);
    read(tape, 10, a[*]);  write(line, 10, a[*])
end.

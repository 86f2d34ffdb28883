#!/usr/bin/env bash
# --file: how host files are read and written, and when one may be replaced.
source tests/support/shell.sh
export CORELIFT_CACHE=off

cat >copy.alg <<'END'
begin
    file old disk serial "MASTER" "DATA" (1, 10, 30);
    file new disk serial [1:100] "MASTER" "DATA" (1, 10, 30);
    array a[0:9];
    label done;
    write(new, <"HEAD">);
    while true do begin read(old, 10, a[*]) [done]; write(new, 10, a[*]) end;
done:
    lock(new)
end.
END
cat >paper.alg <<'END'
begin
    file out line 1 "LISTING" (1, 15), punch 0 (1, 10);
    integer zero;
    write(line[no], <"A">);
    write(line[dbl], <"B">);
    write(line[2], <"C">);
    write(line[page], <"D">);
    write(line[page]);
    write(line, <"E">);
    write(punch, <"CARD">);
    zero := 1 div zero
end.
END
cat >words.alg <<'END'
begin
    file out line 1 (1, 15);
    file numbers disk random (1, 2, 30);
    array reply[0:6];
    real x, y;
    search(numbers, reply[*]);
    if reply[0] > 0 then read(numbers[reply[5]], *, x, y) else reply[5] := -1;
    write(numbers[reply[5] + 1], *, x + 1, y - 0.25);
    write(line, <2f7.2>, x, y)
end.
END
cat >tape.alg <<'END'
begin
    alpha file in source (1, 10);
    alpha file out target (1, 30, 10);
    array a[0:9];
    label done;
    while true do begin read(source, 10, a[*]) [done]; write(target, 10, a[*]) end;
done:
end.
END
sed 's/source (1, 10)/source (1, 30, 10)/; s/target (1, 30, 10)/target 1 (1, 10)/' tape.alg >list.alg

for machine in b5500 b7700; do
    run() { corelift run -m "$machine" "$@"; }
    rm -f ./*.txt ./*.bin ./*.tap

    # Text as people save it: a byte-order mark, CRLF, a tab, small letters, and no last line end.
    printf '\xef\xbb\xbfone\r\n\ttwo \xc3\x97 3\r\n\r\nlast' >in.txt
    copied=$'HEAD\nONE\n        TWO | 3\n\nLAST'
    status 0 ended run copy.alg --file old=in.txt --file New=out.txt
    same "$(cat out.txt)" "$copied"

    # A file that holds data is replaced only when that is asked for.
    echo PRECIOUS >out.txt
    status 2 "out.txt holds data" run copy.alg --file old=in.txt --file new=out.txt
    status 2 "read-only" run copy.alg --file old=in.txt --file new=out.txt,ro
    status 0 ended run copy.alg --file old=in.txt --file new=out.txt,overlay
    same "$(cat out.txt)" PRECIOUS
    status 0 ended run copy.alg --file old=in.txt --file new=out.txt,append
    same "$(cat out.txt)" "PRECIOUS"$'\n'"$copied"
    status 0 ended run copy.alg --file old=in.txt --file new=out.txt,new
    same "$(cat out.txt)" "$copied"

    # By its title, the old file is read while the new one is written, and then gives way to it.
    status 0 ended run copy.alg --file master/data=out.txt,rw
    same "$(cat out.txt)" "HEAD"$'\n'"$copied"

    # A printer's file is what the printer would have shown. Files are kept after a fault.
    run paper.alg --file punch=cards.txt >printed.txt 2>/dev/null || true
    same "$(cat printed.txt)" $'A\rB\n\nC\n\n\nD\n\f\fE'
    status 3 "divide by zero" run paper.alg --file listing=line.txt --file punch=cards.txt
    cmp printed.txt line.txt
    same "$(cat cards.txt)" CARD

    # Any words come back as they were, from either format.
    for medium in words.txt words.bin,binary; do
        status 0 "   0.00   0.00" run words.alg --file numbers=$medium
        status 0 "   1.00  -0.25" run words.alg --file numbers=${medium%,*},rw
        status 0 "   2.00  -0.50" run words.alg --file numbers=${medium%,*},overlay
    done
    same "$(head -c 16 words.bin) $(wc -c <words.bin)" "Corelift records $((24 + 2 * 2 * 6))"

    # Four cards in blocks of three, a mark, and back again.
    status 0 ended run tape.alg --file source=in.txt --file target=cards.tap,new
    same "$(wc -c <cards.tap)" $((240 + 8 + 80 + 8 + 4))
    same "$(run list.alg --file source=cards.tap 2>/dev/null)" "${copied#HEAD?}"
done

# What cannot be read as it stands is said.
printf 'A\n%081d\n' 0 >long.txt
status 0 "long.txt:2: a record has 80 characters" run copy.alg --file old=long.txt
printf 'A\nB\xc3\xa9\n' >accent.txt
status 2 "accent.txt:2:2: the character U+00E9 is not in BCL" run copy.alg --file old=accent.txt
status 0 ended run copy.alg --file old=accent.txt,map=éE --file new=mapped.txt
same "$(tail -n 1 mapped.txt)" BE
head -c 30 words.bin >cut.bin
status 2 "not a whole file of binary records" run words.alg --file numbers=cut.bin
status 3 "absent.txt does not exist" run copy.alg --file old=absent.txt
status 2 "it declares OLD, NEW" run copy.alg --file odl=in.txt
status 2 "is given twice" run copy.alg --file old=in.txt --file OLD=in.txt
status 2 "this is no tape file" run copy.alg --file old=cards.tap
status 2 "the options are" run copy.alg --file old=in.txt,026

printf '?COMPILE A ALGOL GO\n?FILE F = F DRUM\n?DATA CARD\nBEGIN FILE F(1, 10); END.\n?END\n' >job.card
status 2 "job.card:2: ?FILE does not know DRUM" run job.card

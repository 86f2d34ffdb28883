#!/usr/bin/env bash
# An ALGOL program as the PROGRAM of each command: its images, snapshots, files and faults.
source tests/support/shell.sh
export CORELIFT_CACHE=off
cp "$root"/tests/algol/programs/source/* .

outcome() { json "$1" 'r["stop"], r["state"], r["steps"], r["cycles"]'; }

cat >copy.alg <<'END'
begin
    file in cards (1, 10);
    file out kept disk serial [1:100] (1, 10, save 1);
    file out printer 1 (1, 15);
    format number(i4);
    integer n;
    label again, done;
again:
    read(cards, number, n) [done];
    write(kept, number, 60 div n);
    write(printer, number, n);
    go to again;
done:
    lock(kept)
end.
END
printf '   2\n   3\n' >good
printf '   4\n   0\n' >bad

for machine in b5500 b7700; do
    on=(-m "$machine")
    rm -f kept* ./*.core ./*.dsk

    # A fault is the same under every command.
    for command in run profile validate; do
        status 3 'backtrace.alg:11: divide by zero' \
            corelift "$command" "${on[@]}" backtrace.alg --report fault.json
        same "$(json fault.json 'r["stop"], r["message"]')" 'fault backtrace.alg:11: divide by zero'
    done
    corelift debug "${on[@]}" backtrace.alg <<<continue >said || true
    grep -q 'backtrace.alg:11: divide by zero' said

    # Running an image is the same as running its source, which it no longer needs.
    for source in job.card backtrace.alg; do
        cp "$source" "gone-$source"
        corelift compile "${on[@]}" "gone-$source" -o job.core --listing job.lst 2>said
        corelift run "${on[@]}" "gone-$source" --report a.json >a.out 2>said || true
        rm "gone-$source"
        corelift run job.core --report b.json >b.out 2>said || true
        cmp a.out b.out
        cmp a.out "${source%.*}.out"
        same "$(outcome a.json)" "$(outcome b.json)"
    done
    grep -q 'share := 12 / n' said
    grep -q 'share := 12 / n' job.lst
    head -n -3 job.core | sed '/^algol disk/s/ [0-9A-F]*$//' >cut.core
    status 2 'cut.core' corelift run cut.core
    sed 's/^algol job 1/algol job 2/' job.core >later.core
    status 2 'needs another release' corelift run later.core

    # A disk boots, with the files that it was given.
    corelift compile "${on[@]}" standard-input.alg --file CARDS=good -o sum.dsk
    disk=$([[ $machine == b5500 ]] && echo DKA || echo DK)
    corelift run "${on[@]}" --attach "$disk=sum.dsk,overlay" --boot "$disk" -q >said
    grep -qx '   5' said
    corelift media boot "${on[@]}" standard-input.alg --file CARDS=good -o again.dsk
    cmp sum.dsk again.dsk
    status 2 'holds the job itself' corelift run "${on[@]}" punch.alg --attach "$disk=sum.dsk"

    # Files go in and out of source, an image and a set-up file, and are kept after a fault.
    corelift run "${on[@]}" copy.alg --file CARDS=good --file KEPT=kept1 -q --report a.json >said
    same "$(cat kept1)" $'  30\n  20'
    corelift compile "${on[@]}" copy.alg -o copy.core
    corelift run copy.core --file CARDS=good --file KEPT=kept2 -q >said
    cmp kept1 kept2
    mkdir -p folder
    printf 'machine %s\nprogram ../copy.alg\nfile CARDS = ../good\nfile KEPT=../kept3\n' \
        "$machine" >folder/job.conf
    corelift run folder/job.conf -q >said
    cmp kept1 kept3
    status 3 'copy.alg:10: divide by zero' \
        corelift run "${on[@]}" copy.alg --file CARDS=bad --file KEPT=kept4
    same "$(cat kept4)" '  15'

    # A snapshot goes on to the same end, with the map and with the cards that were not yet read.
    seq -f %4g 20 >many
    echo '   0' >>many
    corelift run "${on[@]}" copy.alg --report whole.json --file KEPT=kept6 <many >whole.out \
        2>said || true
    half=$(json whole.json 'r["steps"] * 3 // 4')
    corelift run "${on[@]}" copy.alg --max-steps "$half" --save half.snap --file KEPT=kept5 \
        <many >parts.out 2>said
    test -s parts.out
    corelift run half.snap --report parts.json --file KEPT=kept5 >>parts.out 2>said || true
    grep -q 'copy.alg:10: divide by zero' said
    cmp whole.out parts.out
    same "$(outcome whole.json)" "$(outcome parts.json)"
    same "$(wc -l <kept5)" 20

    # Both engines of a validation read the one standard input.
    corelift validate "${on[@]}" standard-input.alg <good >a.out 2>said
    same "$(cat a.out)" '   5'
    grep -q 'no difference' said
done

# A pipe that stays open does not hold up a program that never reads it.
mkfifo pipe
exec 3<>pipe
status 0 'the program ended' timeout 20 "$program" run named-cards.alg <pipe
exec 3>&-
printf '%090d\n' 1 >wide
status 2 'standard input:1: a card has 80 columns, not 90' corelift run standard-input.alg <wide
status 0 'waits for a line at the console' corelift run cards-and-console.alg < <(echo '  1')

# Source and data in the forms in which people save them.
with_mark() { printf '\xEF\xBB\xBF' && cat; }
with_ctrl_z() { cat && printf '\x1A'; }
for source in named-cards.alg job.card free-lines.alg; do
    for form in 'sed s/$/\r/' 'iconv -t UTF-16' 'tr \n \r' gzip 'unexpand -a' with_mark with_ctrl_z; do
        $form <"$source" >"saved-$source"
        corelift run "saved-$source" 2>said | cmp - "${source%.*}.out"
    done
done
for form in 'sed s/$/\r/' 'iconv -t UTF-16'; do
    same "$($form <good | corelift run standard-input.alg -q)" '   5'
done

# No output replaces an input.
cp good given
rm kept3
for option in --report --save --record; do
    status 2 'would destroy an input' corelift run job.card "$option" job.card
    status 2 'would destroy an input' corelift run copy.alg --file CARDS=given "$option" given
    status 2 'would destroy an input' corelift run with-deck.alg --deck run.txt "$option" run.txt
    status 2 'would destroy an input' corelift run folder/job.conf "$option" copy.alg
done
for option in -o --listing; do
    status 2 'would destroy an input' corelift compile job.card "$option" job.card
    status 2 'would destroy an input' \
        corelift compile patches.card --file TAPE=base.txt "$option" base.txt
done
status 2 'a file each' corelift compile job.card -o both --listing both
status 2 'would destroy an input' corelift run copy.alg --file KEPT=copy.alg,rw
status 2 'read-only' corelift run punch.alg --file PUNCH=punch.alg
status 2 'read-only' corelift run copy.alg --file CARDS=given --file PRINTER=given
cmp good given
for input in job.card run.txt base.txt punch.alg; do
    cmp "$input" "$root/tests/algol/programs/source/$input"
done

# What is refused.
printf 'begin\n  a := 1;\n  b := 2\nend.\n' >wrong.alg
status 2 'wrong.alg: 2 errors' corelift run wrong.alg
same "$(grep -c '^wrong.alg:[23]:3: error' said)" 2
status 2 'wrong.alg:2:3: error' corelift compile wrong.alg -o wrong.core
test ! -e wrong.core
: >empty.alg
status 2 'there is no program' corelift run empty.alg
status 2 'not the b1900' corelift run -m b1900 punch.alg
status 2 "unknown dialect 'pascal'" corelift run --dialect pascal punch.alg
status 2 'expected NAME=PATH' corelift run punch.alg --file PUNCH
status 2 'corelift compile' corelift asm punch.alg
status 2 'this needs ALGOL source' corelift compile "$root/examples/b5500/first.asm"
status 2 'only an ALGOL program has files' corelift run "$root/examples/b5500/first.asm" --file A=good
status 2 'only with ALGOL source' corelift run copy.core --deck run.txt
status 2 'given its files when it is run' corelift compile copy.alg --file CARDS=good -o copy.core

# The dialect: bit 2 is worth 4 from the right, and is far above 13 from the left.
echo 'begin file out p 1 (1, 15); integer n; n := 13; write(p, <i2>, n.[2:1]) end.' >bit.alg
cp bit.alg bit.xal
same "$(corelift run -q bit.xal)" ' 1'
same "$(corelift run -q bit.xal --dialect algol)" ' 0'
same "$(corelift run -q bit.alg --dialect xalgol)" ' 1'

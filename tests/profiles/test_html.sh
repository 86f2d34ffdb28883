source tests/profiles/consumers.sh
need chromium chromium

# The source has markup in a comment, and --symbols gives markup for names.
sed 's|^OUTER.*|& </script><img src=x>|' "$here/counted.asm" >marked.asm
sed -i -e 's/^START/     /; s/^STEM/    /; s/^TIP/   /; s/END  *START/END/' marked.asm
corelift profile marked.asm -q --max-steps 138 --engine eager --symbols names.core --format html -o page.html
same "$(grep -c 'id="data"[^<]*</script>$' page.html)" 1
same "$(grep -cE 'https?:|src=|url\(' <(grep -v 'id="data"' page.html))" 0
printf '<script>%s</script>' "$(cat "$here/drive.js")" >>page.html
browse page.html

same "$(grep -c 'Uncaught' log)" 0
holds log 'seen title: marked.asm: cdc-pp profile"'
holds log 'seen flame: all </script><script>document.title="taken"</script><!-- \(1\):a&b\\"é <img/src'
holds log 'seen elements: 3"'
holds log 'seen cycles: 72 52 48 36 26 24 12 12 9 3 3"'
holds log 'seen executions: 1 1 3 3 12 12 12 12 12 13 13"'
holds log 'seen heat: 17"'
holds log 'seen timeline: processor 0"'
holds log 'seen zoomed: 100%"'
holds log 'seen code: LDN 4B STD 2B"'
holds log 'seen source: +6 OUTER +LDN .* </script><img src=x> +7 '
holds log 'seen time: 0.000297 s on the cdc-pp, at 1 MHz."'
holds log 'seen rows: 24"'
holds log 'seen lines: 1 2 3 6 36 36 12 9 3 3 24 36 36 12 26 39 13"'
holds log 'seen folded: false"'
holds log 'seen search: 2 26.3% matched'
holds log 'seen callers: 180 0.000180 12"'
holds log 'seen callees: 72 0.000072 12"'
holds log 'seen ir: .*; 0102:0 1404 LDN 4B marked.asm:6 .* commit '
holds log 'seen host: .* ret'

# Each of 16 routines calls all those after it, so there are 65,536 stacks.
python3 - >calls.asm <<'END'
names = [f"routine{i}" for i in range(16)]
print("        MACHINE b5500")
for i, name in enumerate(["main", *names]):
    print(f"        PROC {name}" if i else "main:")
    for callee in names[i:]:
        print(f"        MKS\n        OPDC {callee}")
    print("        XIT\n        ENDP" if i else "        HALT")
END
corelift profile calls.asm -q -o calls.html
(($(stat -c %s calls.html) < 5000000))
cat >>calls.html <<'END'
<script>console.log("seen " + document.getElementById("left-out").textContent + " " + root.cycles / total);</script>
END
browse calls.html
same "$(grep -c 'Uncaught' log)" 0
holds log 'seen Folded .* of 65,537 frames of the flame graph.* 1"'

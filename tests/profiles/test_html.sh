source tests/profiles/consumers.sh
need chromium chromium

# The source has markup in a comment, and --symbols gives markup for names.
sed 's|^OUTER.*|& </script><img src=x>|' "$here/counted.asm" >marked.asm
sed -i -e 's/^START/     /; s/^STEM/    /; s/^TIP/   /; s/END  *START/END/' marked.asm
corelift profile marked.asm -q --max-steps 138 --symbols names.core --format html -o page.html
same "$(grep -c 'id="data"[^<]*</script>$' page.html)" 1
same "$(grep -cE 'https?:|src=|url\(' <(grep -v 'id="data"' page.html))" 0
printf '<script>%s</script>' "$(cat "$here/drive.js")" >>page.html
browse page.html

same "$(grep -c 'Uncaught' log)" 0
holds log 'seen title: cdc-pp profile"'
holds log 'seen flame: all </script><script>document.title="taken"</script><!-- \(1\):a&b\\"é <img/src'
holds log 'seen elements: 3"'
holds log 'seen cycles: 72 52 48 36 26 24 12 12 9 3 3"'
holds log 'seen executions: 1 1 3 3 12 12 12 12 12 13 13"'
holds log 'seen heat: 17"'
holds log 'seen timeline: processor 0"'
holds log 'seen zoomed: 100%"'
holds log 'seen code: LDN 4B STD 2B"'
holds log 'seen source: +6 OUTER +LDN .* </script><img src=x> +7 '

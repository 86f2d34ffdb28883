# The web page of an ALGOL profile shows the source, with the cost of each line.
source tests/profiles/consumers.sh
need chromium chromium

sed 's|^again:|& % </script><img src=x>|' "$root/tests/algol/tools/calls.alg" >calls.alg
corelift profile calls.alg -q -o page.html >/dev/null
cat >>page.html <<'END'
<script>
const cells = line => [...document.querySelectorAll("#source tbody tr")[line - 1].cells].map(cell => cell.textContent);
console.log("seen rows: " + document.querySelectorAll("#source tbody tr").length);
console.log("seen line: " + cells(13).join("|"));
console.log("seen markup: " + cells(51).at(-1) + " " + document.images.length);
console.log("seen parts: " + [...document.querySelectorAll("#parts span")].map(part => part.textContent).join("|"));
</script>
END
browse page.html
same "$(grep -c 'Uncaught' log)" 0
holds log 'seen rows: 59"'
holds log 'seen line: [0-9.]+%\|[0-9,]+\|[0-9.]+\|2,400\|[0-9.%]*\|13\| +if n = 0 then"'
holds log 'seen markup: again: % </script><img src=x> 0"'
holds log 'seen parts: program [0-9.]+%\|run-time [0-9.]+%\|control program [0-9.]+%'

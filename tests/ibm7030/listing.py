"""Assembles pages of a listing and compares them with its printed code: listing.py PROGRAM FOLDER

A page is a file mcp_bootstrap_pN.strap, in the form of stretch/decks in npe9/living-computing. It is
STRAP source in which ! starts a remark. Each printed row is a remark of this form, with a length in
bits only if the code is data:

    !CHECK location | code | any text [| length]
"""
import re
import subprocess
import sys
import tempfile
from pathlib import Path

HALF_WORD = re.compile(r"([0-7]+\.[0-7]{2}) +([0-9A-F]{2})\b")
SIGNED = re.compile(r"([0-7]+\.[0-7]{2})([-+])(?: +([01]{3}) +([0-7]+) +([0-7]+))?")


def address(text: str) -> int:
    """The number of a bit, from its word and its place in the word, both octal."""
    word, bit = text.split(".")
    return int(word, 8) * 64 + int(bit, 8)


def printed_bits(code: str, length: int | None) -> str:
    """The binary digits of data, a count field, a value field, an index word or an instruction."""
    if code.isdigit():
        return f"{int(code, 8):0{length or 18}b}"
    if signed := SIGNED.fullmatch(code):
        value, sign, flags, count, refill = signed.groups()
        rest = f"{flags}{int(count, 8):018b}{int(refill, 8):018b}" if flags else ""
        return f"{address(value):024b}{int(sign == '-')}{rest}"
    return "".join(f"{address(left):024b}{int(right, 16):08b}"
                   for left, right in HALF_WORD.findall(code))


def assemble(program: str, source: str) -> dict[int, str]:
    """The binary digits of each word, by its address. There are none if the source is refused."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "page.asm").write_text(source)
        done = subprocess.run([program, "asm", "-m", "ibm7030", "page.asm", "-o", "page.img"],
                              cwd=folder, check=False)
        image = "" if done.returncode else Path(folder, "page.img").read_text()
    words = {}
    for run in image.split("@")[1:]:
        start, *values = run.split()
        for offset, value in enumerate(values):
            words[int(start, 8) + offset] = f"{int(value, 16):064b}"
    return words


def check(program: str, page: Path) -> list[bool]:
    """Whether each printed row of the page is matched."""
    lines = page.read_text().splitlines()
    rows = [line.removeprefix("!CHECK").split("|") for line in lines if line.startswith("!CHECK")]
    words = assemble(program, "".join(line.split("!")[0] + "\n" for line in lines)) if rows else {}
    results = []
    for place, code, text, *length in rows:
        wanted = printed_bits(code.strip(), int(length[0]) if length else None)
        word, bit = divmod(address(place), 64)
        made = words.get(word, "?" * 64) + words.get(word + 1, "?" * 64)
        results.append(bool(wanted) and made.startswith(wanted, bit))
        if not results[-1]:
            print(f"{page.name}:{place}{text} does not give{code}")
    return results


def main() -> int:
    program, folder = Path(sys.argv[1]).resolve(), Path(sys.argv[2])
    pages = [check(str(program), page) for page in sorted(folder.glob("mcp_bootstrap_p*.strap"))]
    results = [result for page in pages for result in page]
    print(f"{sum(map(bool, pages))} pages: {len(results)} rows checked, {sum(results)} matched")
    return 0 if results and all(results) else 1


if __name__ == "__main__":
    sys.exit(main())

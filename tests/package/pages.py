"""Checks pages of the manual against the product: pages.py BUILD PAGE...

- The ```sh blocks of a page run in order, in one shell, in a scratch copy of the checkout, and
  every command must succeed. `corelift` is on the path, as if it were installed. A script that
  .ci/run runs, such as scripts/test, is left to that.
- Each line of a ```text output block must be in what the block before it printed, in order. Any
  blanks match any blanks, and ... matches anything.
- A block marked with a file, as in ```asm examples/b5500/first.asm, must be a part of that file.
- A link must lead to a file, and to a heading there if it names one.
"""
import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[2]
FENCED = re.compile(r"^```(\S*) ?(\S*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
COPIED = ("bench", "examples", "lib", "tests")  # commands may write beside their inputs


class Block(NamedTuple):
    line: int
    language: str
    note: str
    text: str


def blocks_of(page: str) -> list[Block]:
    return [Block(page.count("\n", 0, found.start()) + 1, *found.groups())
            for found in FENCED.finditer(page)]


def make_checkout(folder: Path, build: Path) -> None:
    for entry in ROOT.iterdir():
        if entry.name in COPIED:
            shutil.copytree(entry, folder / entry.name)
        elif entry.name != "build":
            (folder / entry.name).symlink_to(entry)
    (folder / "build").mkdir()
    for entry in build.iterdir():
        if entry.suffix != ".deb" and entry.name != "_CPack_Packages":
            (folder / "build" / entry.name).symlink_to(entry)


def script_of(commands: list[Block]) -> str:
    left_to_ci = re.findall(r"^scripts/\S+", (ROOT / ".ci/run").read_text(), re.MULTILINE)
    script = "set -e; PATH=$PWD/build:$PATH\n"
    for block in commands:
        lines = [line for line in block.text.splitlines() if line.split(" ")[0] not in left_to_ci]
        script += "\n".join([f'exec >"$HOME/{block.line}" 2>&1', *lines, ""])
    return script


def missing_line(expected: str, output: str) -> str | None:
    lines = (" ".join(line.split()) for line in output.splitlines())
    for line in filter(str.strip, expected.splitlines()):
        pattern = ".*".join(map(re.escape, " ".join(line.split()).split("...")))
        if not any(re.fullmatch(pattern, printed) for printed in lines):
            return line
    return None


def check_commands(blocks: list[Block], build: Path) -> Iterator[str]:
    commands = [block for block in blocks if block.language == "sh"]
    if not commands:
        return
    with tempfile.TemporaryDirectory() as checkout, tempfile.TemporaryDirectory() as home:
        make_checkout(Path(checkout), build)
        status = subprocess.run(["bash", "-c", script_of(commands)], cwd=checkout, check=False,
                                env=dict(os.environ, HOME=home), stdin=subprocess.DEVNULL).returncode
        outputs = {block.line: path.read_text(errors="replace") for block in commands
                   if (path := Path(home, str(block.line))).exists()}
    if status:
        last = max(outputs, default=1)
        yield f"{last}: a command ended with status {status}:\n{outputs.get(last, '')[-2000:]}"
        return
    for before, block in zip(blocks, blocks[1:]):
        output = outputs.get(before.line, "")
        if block.note == "output" and (line := missing_line(block.text, output)):
            yield f"{block.line}: '{line}' is not in the output:\n{output[:4000]}"


def check_excerpts(blocks: list[Block]) -> Iterator[str]:
    for block in blocks:
        if "/" in block.note and block.text not in (ROOT / block.note).read_text():
            yield f"{block.line}: this is not what {block.note} holds"


def anchors_of(page: Path) -> set[str]:
    headings = re.findall(r"^#+ (.*)", FENCED.sub("", page.read_text()), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def check_links(path: Path, page: str) -> Iterator[str]:
    prose = re.sub(r"`[^`\n]*`", "", FENCED.sub(lambda found: "\n" * found[0].count("\n"), page))
    for link in re.finditer(r"\]\(([^):#]*)#?([^):]*)\)", prose):
        target = path.parent / link[1] if link[1] else path
        if not target.exists() or (link[2] and link[2] not in anchors_of(target)):
            line = prose.count("\n", 0, link.start()) + 1
            yield f"{line}: {link[0][1:]} leads nowhere"


def main(build: str, *names: str) -> int:
    faults = 0
    for name in names:
        page = Path(name).read_text()
        blocks = blocks_of(page)
        for fault in (*check_links(Path(name), page), *check_excerpts(blocks),
                      *check_commands(blocks, Path(build).resolve())):
            print(f"{name}:{fault}")
            faults += 1
        print(f"{name}: {sum(block.language == 'sh' for block in blocks)} blocks of commands")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))

"""Runs a core image on SIMH's B5500, through its command file."""

import re
from pathlib import Path

from timing import time_process
from workload import BenchError, Workload

MACHINES: tuple[str, ...] = ("b5000", "b5500")


def deposits(image: str) -> list[str]:
    commands: list[str] = []
    address = 0
    for words in (line.split() for line in image.splitlines()):
        if words[0] == "reg":
            commands.append(f"d {words[1]}[0] {words[2]}")
        elif words[0].startswith("@"):
            address = int(words[0][1:], 8)
        elif words[0][0].isdigit():
            commands += [f"d {address + i:o} {word}" for i, word in enumerate(words)]
            address += len(words)
    return commands


def symbol(image: str, name: str) -> str:
    found = re.search(rf"^symbol {re.escape(name)} (\d+)$", image, re.MULTILINE)
    return found[1] if found else name


def run(program: Path, workload: Workload, image: str, scratch: Path) -> float:
    """Seconds for the run, less those for the same commands without it."""
    examine = [f"e {symbol(image, workload.expected[0])}", "q", ""]
    (scratch / "start.ini").write_text("\n".join(deposits(image) + examine))
    (scratch / "run.ini").write_text("\n".join(deposits(image) + ["go"] + examine))
    start_up = time_process([program, "start.ini"], scratch)
    whole = time_process([program, "run.ini"], scratch)
    words = re.findall(r"^\d+:\s+(\d+)", whole.output, re.MULTILINE)
    if not words or int(words[-1], 8) != workload.answer:
        raise BenchError(f"SIMH gave a wrong answer to {workload.name}:\n{whole.output}")
    return whole.seconds - start_up.seconds

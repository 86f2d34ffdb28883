"""Deadstarts a core image on DtCyber, and watches for its answer."""

import re
import shutil
import subprocess
import time
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Iterator

from workload import CORELIFT, BenchError, Workload

JOB_MACHINES: tuple[str, ...] = ()
MACHINES: tuple[str, ...] = ("cdc-pp",)
PATIENCE: float = 600

SET_UP: str = """[bench]
model=6400
memory=400000
pps=12
clock=1
persistDir=kept
deadstart=panel
equipment=devices

[panel]
7513
7713
2000
7713
2020
7413
7113
0000

[devices]
MT607,0,0,13,image.tap
"""


def examine(commands: IO[str], replies: IO[str], address: str) -> int:
    commands.write(f"dm PP0,{address},1\n")
    commands.flush()
    for line in replies:
        found = re.search(rf"\b0*{address.lstrip('0')} +([0-7]{{4}})\b", line)
        if found:
            return int(found[1], 8)
    raise BenchError("DtCyber ended early")


@contextmanager
def deadstarted(program: Path, image: str, scratch: Path) -> Iterator[tuple[IO[str], IO[str]]]:
    """Runs it from a tape of the image, and gives its operator's commands and replies."""
    (scratch / "image.core").write_text(image)
    (scratch / "bench.ini").write_text(SET_UP)
    shutil.rmtree(scratch / "kept", ignore_errors=True)
    (scratch / "kept").mkdir()
    deadstart = [str(CORELIFT), "media", "deadstart", "image.core", "-o", "image.tap"]
    subprocess.run(deadstart, cwd=scratch, check=True)
    with subprocess.Popen(
        ["stdbuf", "-o0", str(program), "bench", "bench.ini"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        text=True,
        errors="replace",
        cwd=scratch,
    ) as process:
        assert process.stdin and process.stdout
        try:
            yield process.stdin, process.stdout
        finally:
            process.kill()


def run(program: Path, workload: Workload, image: str, scratch: Path) -> float:
    """Seconds from its first reply until the answer is in place. It has no halt."""
    with deadstarted(program, image, scratch) as console:
        word = examine(*console, workload.expected[0])
        start = asked = time.perf_counter()
        while not word and asked - start < PATIENCE:
            asked = time.perf_counter()
            time.sleep(0.02)
            word = examine(*console, workload.expected[0])
    if word != workload.answer:
        raise BenchError(f"DtCyber gave {word:04o} for {workload.name}")
    return asked - start

"""Runs a core image, or boots an ALGOL job's disk, on SIMH's B5500, through its command file."""

import re
from pathlib import Path

from timing import time_process
from workload import CORELIFT, AlgolWorkload, BenchError, Workload

MACHINES: tuple[str, ...] = ("b5000", "b5500")
JOB_MACHINES: tuple[str, ...] = ("b5500",)
# A job starts at word 20 and ends at word 21 (algol/b5500/layout.h). A breakpoint's last digit is
# the syllable. While any is set SIMH is slower, so the job is ended by IFT, at which SIMH stops.
START_BREAKPOINT: str = "200"
HALT_WORD: str = "21"
IFT_SYLLABLES: str = "5111" * 4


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


def printed(path: Path) -> list[str]:
    """A listing's words, line by line. Numbers are left out: SIMH's timer follows the host's clock,
    and some programs' arithmetic comes out differently there."""
    lines = path.read_text(errors="replace").splitlines()
    return [re.sub(r"[-+.@\d\s]", "", line) for line in lines if line.strip()]


def run_job(program: Path, workload: AlgolWorkload, scratch: Path) -> float:
    """Seconds for the job, which is compiled beforehand, less those for booting its disk."""
    for listing in scratch.glob("*.lst"):
        listing.unlink()
    time_process([CORELIFT, "compile", workload.path, "-m", "b5500", "-o", "job.dsk"], scratch)
    ours = ["--set", "stop_operator=1", "--attach=DKA=job.dsk,overlay", "--attach=LPA=ours.lst"]
    time_process([CORELIFT, "run", "-m", "b5500", *ours, "--boot=DKA"], scratch, CORELIFT_CACHE="off")
    boot = ["set cpu 32K", "attach esu0 job.dsk", "attach lp0 theirs.lst", f"break {START_BREAKPOINT}"]
    boot += ["boot dk0", f"nobreak {START_BREAKPOINT}", f"d {HALT_WORD} {IFT_SYLLABLES}"]
    (scratch / "start.ini").write_text("\n".join([*boot, "q", ""]))
    (scratch / "run.ini").write_text("\n".join([*boot, "go", "q", ""]))
    start_up = time_process([program, "start.ini"], scratch)
    whole = time_process([program, "run.ini"], scratch)
    wanted = printed(scratch / "ours.lst")
    if not wanted or printed(scratch / "theirs.lst") != wanted:
        raise BenchError(f"SIMH did not print what Corelift does for {workload.name}:\n{whole.output}")
    return whole.seconds - start_up.seconds

"""Runs period programs and compares what they print: period.py PROGRAM FOLDER [JOB[:MACHINE]]...

A line must have the same text in the same columns as the known one. A job may allow its real
numbers to differ a little, and says why. Dates and times are not compared.
"""
import os
import re
import subprocess
import sys
import tempfile
from collections.abc import Callable
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

REAL = re.compile(r" *-?\d*\.\d+(?:@[-+]\d\d)?")
SECONDS = 200  # for one run


class Mismatch(Exception):
    """A program did not do what it is known to do."""


class Bench(NamedTuple):
    program: Path
    folder: Path
    machine: str

    def software(self, name: str) -> Path:
        return self.folder / "B5500-software" / name

    def library(self, name: str) -> Path:
        return self.software("CUBE-Library-13") / name

    def balgol(self, name: str) -> Path:
        return self.folder / "retro-220/software/BALGOL/BALGOL-Examples" / name

    def run(self, *arguments: str | Path, status: int = 0, says: str = "the program ended") -> str:
        done = subprocess.run([self.program, "run", "-m", self.machine, *arguments], check=False,
                              stdin=subprocess.DEVNULL, capture_output=True, timeout=SECONDS)
        said = done.stderr.decode(errors="replace")
        if done.returncode != status or says not in said:
            raise Mismatch(f"status {done.returncode}\n{said[-1500:]}")
        return done.stdout.decode()


def read(path: Path) -> str:
    return path.read_text(encoding="utf-8-sig", errors="replace")


def write(name: str, text: str) -> Path:
    Path(name).write_text(text, encoding="utf-8")
    return Path(name)


def printed_file(listing: Path, label: str) -> str:
    """What stands between the last two banners that the MCP printed with this label."""
    return re.split(rf"^\f? LABEL  {label}.*\n", read(listing), flags=re.MULTILINE)[-2]


def lines_of(text: str, times: str) -> list[str]:
    """A listing shows a new page by a form feed, a rule, or four or more blank lines. Each is
    dropped, with the blank lines around it."""
    text = re.sub(r"^_{100,} *$|(?:^ *\n){4}", "\f", text.replace("\r", "\n"), flags=re.MULTILINE)
    if times:
        text = re.sub(times, "", text)
    pages = ("\n".join(line.rstrip() for line in page.split("\n")) for page in text.split("\f"))
    return [line for page in pages if page.strip() for line in page.strip("\n").split("\n")]


def is_close(got: str, known: str, relative: float, absolute: float) -> bool:
    """Within the allowance, or a unit of the last place, which a smaller difference may tip."""
    ours, theirs = (Decimal(text.strip().replace("@", "E")) for text in (got, known))
    unit = Decimal(1).scaleb(int(theirs.as_tuple().exponent)) if theirs or "@" not in known else 0
    allowed = max(Decimal(relative) * abs(theirs), Decimal(absolute), unit)
    return len(got) == len(known) and abs(ours - theirs) <= allowed


def compare(got: str, known: str, times: str = "", relative: float = 0, absolute: float = 0) -> str:
    ours, theirs = lines_of(got, times), lines_of(known, times)
    inexact = 0
    for number, (line, wanted) in enumerate(zip(ours, theirs), 1):
        if line == wanted:
            continue
        inexact += 1
        if not (relative or absolute) or REAL.split(line) != REAL.split(wanted) or not all(
                is_close(a, b, relative, absolute)
                for a, b in zip(REAL.findall(line), REAL.findall(wanted))):
            raise Mismatch(f"line {number} is\n{line}\nand not\n{wanted}")
    if len(ours) != len(theirs) or not ours:
        raise Mismatch(f"it printed {len(ours)} lines, not {len(theirs)}")
    return f"{len(ours)} lines" + (f", {inexact} with other last digits" if inexact else "")


def require(text: str, *parts: str) -> None:
    for part in parts:
        if part not in text:
            raise Mismatch(f"it did not print '{part}':\n{text[-1500:]}")


def mrs081(bench: Bench) -> str:
    return compare(bench.run(bench.balgol("MRS-081/B5500/MRS-081.card")),
                   printed_file(bench.balgol("MRS-081/B5500/MRS-081.lst"), "000000000LINE"))


def pts051(bench: Bench) -> str:
    got = bench.run(bench.library("CAST-Examples/COMCAST.card"),
                    "--file", f"PTS051={bench.library('Files/PTS051-T200019.alg')}")
    return compare(got, printed_file(bench.library("CAST-Examples/PTS051.lst"), "0PTS051"))


def dirichlet(bench: Bench) -> str:
    folder = bench.balgol("DIRICHLET/B5500-EMODE")
    return compare(bench.run(folder / "DIRICHLET-B5500.card"),
                   printed_file(folder / "DIRICHLET-B5500-OUTPUT.lst", "000000000PR"),
                   times=r"ELAPSED=.*|PROCESSOR TIME:.*")


def yuspar(bench: Bench) -> str:
    """The source is taken from the listing, since that is the version that was run."""
    results = bench.folder / "retro-b5500/tests/Numeric-Benchmark-Results-20160418.txt"
    cards = re.findall(r"^ {16}(.{72}) {8}(\d{8})", printed_file(results, "0XALGOL"), re.MULTILINE)
    source = write("yuspar.xal", "".join(f"{text}{number}\n" for text, number in cards))
    return compare(bench.run(source), printed_file(results, "0YU/SPAR"), times=r"DATE: .*")


def sudoku(bench: Bench) -> str:
    folder = bench.software("Sudoku-Paul-Cumberworth")
    got = bench.run(folder / "Sudoku-Solver.card")
    return compare(re.sub(r"FOUND +\d+ SOLUTIONS *\n", "", got),
                   printed_file(folder / "Soduku-Solver-List.lst", "000000000LINE"),
                   times=r"PT=.*")


def krunch(bench: Bench) -> str:
    """KRUNCH, with its patch, was given its own source."""
    folder, base = bench.software("KRUNCH-UNKRNCH"), bench.library("Files/KRUNCH-V0104AA.alg")
    patch = read(folder / "KRUNCH.PATCH.alg")
    cards = sorted(read(base).splitlines() + patch.splitlines(), key=lambda card: card[72:80])
    data = write("data", "\n".join(cards) + "\n")
    got = bench.run(write("krunch.alg", "$ TAPE\n" + patch), "--file", f"TAPE={base}",
                    "--file", f"KRUCARD={data}")
    return compare(got, read(folder / "KRUNCH-As-Krunched.card"))


def cubelst(bench: Bench) -> str:
    got = bench.run(bench.library("Files/CUBELST-Q000007.alg"),
                    "--file", f"CUBE={bench.library('Files/CUBELIB-INDEX.dat')}")
    return compare(got, printed_file(bench.library("CUBELIB.LIST.txt"), "000000000LINE"))


def pascal(bench: Bench) -> str:
    """The compiler writes XALGOL, and asks the MCP to compile that. Here the test does so."""
    folder = bench.software("PASCAL-Heriot-Watt")
    listing = bench.run(folder / "PASCAL.MKXIII.card", "--deck", folder / "HMSS2.TEST.card",
                        "--file", f"TAPE={folder / 'SYMBOL.PASCAL.alg_m'}",
                        "--file", f"PASCRUN={folder / 'PASCRUN.DISK.alg_m'}",
                        "--file", "PASCALGOL=hmss2.xal", status=3, says="ZIP")
    known = folder / "HMSS2.TEST.lst"
    first = compare(listing, printed_file(known, "000000000LINES"), times=r"\d\d/\d\d/\d\d +\d+:\d\d")
    second = compare(bench.run("hmss2.xal"), printed_file(known, "000000000OUTPUT"),
                     times=r"TIMES: .*")
    return f"{first}; {second}"


def euler(bench: Bench) -> str:
    """No output was recorded. The sample makes lists of 1, 1 x 2, 1 x 2 x 3 and 1 x 2 x 3 x 4."""
    folder = bench.software("EULER-Wirth")
    got = bench.run(folder / "EULERIV.alg_m", "--file", f"CARDFIL={folder / 'SAMPLE.card'}")
    require(got, "LIST")
    return f"{len(got.splitlines())} lines"


def snobol(bench: Bench) -> str:
    """No output was recorded. The first job differentiates A X^2 + B X + C."""
    deck = read(bench.software("SNOBOL-UW-Chambers/SNTEST.card"))
    jobs = re.findall(r"^\?EXECUTE.*?^\?END", deck, re.MULTILINE | re.DOTALL)
    got = "".join(bench.run(bench.library("Files/SNOBOL-L200010.alg"),
                            "--deck", write("job.card", job + "\n")) for job in jobs)
    require(got, "THE DERIVATIVE OF (((A*(X$2))+(B*X))+C) IS ((A*(2*X))+B)")
    return f"{len(jobs)} jobs, {len(got.splitlines())} lines"


BOTH = (mrs081, dirichlet, yuspar, sudoku)
JOBS: list[tuple[Callable[[Bench], str], str]] = [
    *((job, "b5500") for job in (*BOTH, pts051, krunch, cubelst, pascal, euler, snobol)),
    *((job, "b7700") for job in BOTH)]


def main() -> int:
    program, folder, chosen = Path(sys.argv[1]).resolve(), Path(sys.argv[2]).resolve(), sys.argv[3:]
    passed = failed = 0
    for job, machine in JOBS:
        name = f"{job.__name__}:{machine}"
        if chosen and not {name, job.__name__, machine} & set(chosen):
            continue
        with tempfile.TemporaryDirectory() as scratch:
            os.chdir(scratch)
            try:
                print(f"{name}: {job(Bench(program, folder, machine))}", flush=True)
                passed += 1
            except (Mismatch, subprocess.TimeoutExpired) as mismatch:
                print(f"{name}: FAILED: {mismatch}", flush=True)
                failed += 1
    print(f"{passed} passed, {failed} failed")
    return 0 if passed and not failed else 1


if __name__ == "__main__":
    sys.exit(main())

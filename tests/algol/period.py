"""Runs period programs and compares what they print: period.py PROGRAM FOLDER [JOB[:MACHINE]]...

A line must have the same text in the same columns as the known one. A job may allow its real
numbers to differ a little, and says why. Dates and times are not compared.
"""
import math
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


def listed_source(listing: str) -> str:
    cards = re.findall(r"^ {16}(.{72}) {8}(\d{8})", listing, re.MULTILINE)
    return "".join(f"{text}{number}\n" for text, number in cards)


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
    """Its iterations use EXP and LN, and stop short of all the digits that it prints."""
    got = bench.run(bench.library("CAST-Examples/COMCAST.card"),
                    "--file", f"PTS051={bench.library('Files/PTS051-T200019.alg')}")
    return compare(got, printed_file(bench.library("CAST-Examples/PTS051.lst"), "0PTS051"),
                   relative=1e-7)


def dirichlet(bench: Bench) -> str:
    """It prints a digit more than a word holds, of results from EXP, COS and LN and of their
    differences. The ClearPath's output differs from the B5500's in the same places."""
    folder = bench.balgol("DIRICHLET/B5500-EMODE")
    return compare(bench.run(folder / "DIRICHLET-B5500.card"),
                   printed_file(folder / "DIRICHLET-B5500-OUTPUT.lst", "000000000PR"),
                   times=r"ELAPSED=.*|PROCESSOR TIME:.*", relative=1e-9, absolute=3e-8)


def yuspar(bench: Bench) -> str:
    """The source is taken from the listing, since that is the version that was run. Most of the
    coefficients should be zero, and show only rounding.

    An integral steps X up to exactly 0. In the second case, on our B5500, one such loop arrives at
    2.3@-13, and so has one point fewer."""
    results = bench.folder / "retro-b5500/tests/Numeric-Benchmark-Results-20160418.txt"
    source = write("yuspar.xal", listed_source(printed_file(results, "0XALGOL")))
    got, known = (re.split(r"DATE: .*", text)[:-1]
                  for text in (bench.run(source), printed_file(results, "0YU/SPAR")))
    if len(got) != len(known):
        raise Mismatch(f"it printed {len(got)} cases, not {len(known)}")
    for case, (ours, theirs) in enumerate(zip(got, known), 1):
        loses_point = case == 2 and bench.machine == "b5500"
        compare(ours, theirs, relative=2e-4 if loses_point else 1e-9, absolute=3e-8)
    return f"{len(got)} cases, with other last digits"


def sudoku(bench: Bench) -> str:
    folder = bench.software("Sudoku-Paul-Cumberworth")
    got = bench.run(folder / "Sudoku-Solver.card")
    return compare(re.sub(r"FOUND +\d+ SOLUTIONS *\n", "", got),
                   printed_file(folder / "Soduku-Solver-List.lst", "000000000LINE"),
                   times=r"PT=.*")


def krunch(bench: Bench) -> str:
    """The known deck is of a copy of KRUNCH itself, which has a few more semicolons than the
    library's. That copy is in the listing, all but its last card."""
    folder, base = bench.software("KRUNCH-UNKRNCH"), bench.library("Files/KRUNCH-V0104AA.alg")
    patches = write("krunch.alg", "$ TAPE\n" + read(folder / "KRUNCH.PATCH.alg"))
    data = write("data", listed_source(read(folder / "KRUNCH-Compile.lst")) +
                 read(base).splitlines()[-1])
    got = bench.run(patches, "--file", f"TAPE={base}", "--file", f"KRUCARD={data}")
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
    """No output was recorded. For each N to 4, the sample fills a list of N! places with N."""
    folder = bench.software("EULER-Wirth")
    got = bench.run(folder / "EULERIV.alg_m", "--file", f"CARDFIL={folder / 'SAMPLE.card'}")
    numbers = re.findall(r"NUMBER +(\d+)", got)
    if numbers != [str(n) for n in range(1, 5) for _ in range(math.factorial(n))]:
        raise Mismatch(f"its lists hold {' '.join(numbers)}")
    return f"{len(got.splitlines())} lines"


def snobol(bench: Bench) -> str:
    """No output was recorded, and the deck was written for another SNOBOL: this one has no TRACE,
    and no input called SYSPIT. So the jobs are adapted. The sixth has no data, and is left
    out. SYSPOT takes a line's first character for carriage control."""
    deck = read(bench.software("SNOBOL-UW-Chambers/SNTEST.card"))
    jobs = re.findall(r"^\?EXECUTE.*?^\?END", deck, re.MULTILINE | re.DOTALL)[:5]
    answers = ["HE DERIVATIVE OF (((A*(X$2))+(B*X))+C) IS ", "OT VALID",
               "HE DOG JUMPED OVER THE DOG.",
               "GRAY,HUMAN,LENSMAN,MORE,PROGRAM,TEST,THAN,TRIPLANETARY,", "NORMAL EXIT"]
    for number, (job, answer) in enumerate(zip(jobs, answers), 1):
        job = job.replace("SYSPIT", "CARD  " if number == 1 else "READ  ")
        job = re.sub(r"^(\?COMMON| +TRACE\().*\n", "", job, flags=re.MULTILINE)
        got = bench.run(bench.library("Files/SNOBOL-L200010.alg"),
                        "--deck", write("job.card", job + "\n"))
        require(got.replace("ABNORMAL", "BAD"), answer, "NORMAL EXIT")
    return f"{len(jobs)} jobs, adapted"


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

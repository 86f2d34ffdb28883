"""Times one workload under each runner, and checks what each gave."""

import argparse
import json
import math
import subprocess
import tempfile
from dataclasses import dataclass, field
from pathlib import Path
from statistics import median
from types import ModuleType
from typing import Any, Optional, Union

from timing import time_process
from workload import CORELIFT, ROOT, AlgolWorkload, BenchError, Workload

AnyWorkload = Union[Workload, AlgolWorkload]
Peers = dict[str, tuple[ModuleType, Path]]
PROFILERS: list[str] = ["profile", "calls"]
BRIEF_STEPS: int = 100_000_000  # about as many as most real programs run


@dataclass
class Result:
    workload: AnyWorkload
    times: dict[str, list[float]] = field(default_factory=dict)
    identity: tuple[Any, ...] = ()
    steps: int = 0
    translated: float = 0
    peak_bytes: int = 0
    interpreting: list[float] = field(default_factory=list)  # each `interp` time, less its start-up
    brief_share: Optional[float] = None  # the speed of a run of BRIEF_STEPS, over this one's

    def add(self, runner: str, seconds: float) -> None:
        self.times.setdefault(runner, []).append(seconds)

    def wants(self, runner: str, patience: float) -> bool:
        """A runner that has had `patience` seconds is not run again, unless it is a translator."""
        times = self.times.get(runner, [])
        return runner in ("jit", "baseline") or not times or sum(times) < patience

    def seconds(self, runner: str) -> float:
        return median(self.times[runner])

    def cell(self, runner: str) -> str:
        if runner not in self.times:
            return "-"
        if len(self.times[runner]) == 1:
            return f"{self.seconds(runner):.3f}"
        spread = (max(self.times[runner]) - min(self.times[runner])) / 2 / self.seconds(runner)
        return f"{self.seconds(runner):.3f} ±{spread:.0%}"


def operands(workload: AnyWorkload, rounds: int, scratch: Path) -> list[str]:
    if isinstance(workload, AlgolWorkload):
        return [str(workload.source(rounds, scratch)), "-m", workload.machine, "--quiet"]
    words = [str(workload.path), f"-DROUNDS={rounds}", "--dump", f"{workload.expected[0]}:1"]
    return words + [f"--attach={attachment}" for attachment in workload.attachments]


def check_answer(workload: AnyWorkload, runner: str, report: dict[str, Any], output: str) -> None:
    """A program that is not ours has no known answer, but must end, and alike under every runner."""
    if isinstance(workload, Workload):
        space = workload.expected[0].rpartition(":")[0]
        (given,) = report.get(space, report["mem"]).values()
        right, wanted = int(given, workload.radix) == workload.answer, workload.expected[1]
    elif workload.ours:
        given, wanted = output.strip(), str(workload.answer)
        right = given == wanted
    else:
        given, right, wanted = report["stop"], True, "halt"
    if report["stop"] != "halt" or not right:
        raise BenchError(f"{workload.name} gave {given} under {runner}, not {wanted}")


def run_corelift(
    result: Result, runner: str, rounds: int, scratch: Path, program: Path = CORELIFT
) -> None:
    workload = result.workload
    command = [str(program), "profile" if runner in PROFILERS else "run"]
    command += [*operands(workload, rounds, scratch), "--report", str(scratch / "report")]
    command += ["--engine", "interp" if runner == "interp" else "jit"]
    command += ["--calls"] * (runner == "calls")
    command += ["-o", str(scratch / "profile.txt")] * (runner in PROFILERS)
    with tempfile.TemporaryDirectory() as cold:
        timing = time_process(command, CORELIFT_CACHE=cold)
    report = json.loads((scratch / "report").read_text())
    check_answer(workload, runner, report, timing.output)
    identity = (report["state"], report["steps"], report["cycles"])
    if runner == "baseline" and identity != result.identity and identity[1] == result.steps:
        # A corrected timing or device changes the state. The answer and the steps are the same.
        print(f"({workload.name}: the baseline does the same steps, but ends in another state)")
    elif result.identity and identity != result.identity:
        raise BenchError(f"{workload.name}: {runner} ended in {identity}, not {result.identity}")
    if runner != "baseline":
        result.identity, result.steps = identity, report["steps"]
        result.peak_bytes = max(result.peak_bytes, timing.peak_bytes)
    if runner == "interp":
        result.interpreting.append(report["seconds"])
    result.add(runner, timing.seconds)
    if runner == "jit":
        result.translated = report["translated_steps"] / (result.steps - report["skipped_steps"])


def time_brief_run(result: Result, rounds: int, scratch: Path) -> None:
    """Runs it as a user would, with no report, whose digest of memory would be a tenth of the time."""
    if not result.steps:  # The answer is checked, and the steps are found, in a run that is not timed.
        run_corelift(result, "jit", rounds, scratch)
    with tempfile.TemporaryDirectory() as cold:
        command = [str(CORELIFT), "run", *operands(result.workload, rounds, scratch)]
        result.add("brief", time_process(command, CORELIFT_CACHE=cold).seconds)


def has_rounds(workload: AnyWorkload) -> bool:
    return isinstance(workload, Workload) or workload.ours


def is_algol(workload: AnyWorkload) -> bool:
    return isinstance(workload, AlgolWorkload)


def run_twin(result: Result, rounds: int) -> None:
    path = result.workload.path
    twin = ROOT / "build" / "bench" / f"{path.parent.name}-{path.stem}"
    if has_rounds(result.workload) and twin.exists():
        timing = time_process([twin, str(rounds)])
        if int(timing.output) != result.workload.answer:
            raise BenchError(f"{twin.name} gave {timing.output.strip()}")
        result.add("native", timing.seconds)


def lengthen(workload: AnyWorkload, rounds: int, seconds: float, scratch: Path) -> tuple[int, Result]:
    """As many rounds as `jit` needs to take so long, and its first run of that many."""
    while True:
        trial = Result(workload)
        run_corelift(trial, "jit", rounds, scratch)
        if trial.seconds("jit") >= seconds:
            return rounds, trial
        rounds = math.ceil(rounds * 1.3 * seconds / trial.seconds("jit"))


def assemble(path: Path, rounds: int) -> str:
    command = [str(CORELIFT), "asm", str(path), f"-DROUNDS={rounds}"]
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


def run_interpreters(
    result: Result, rounds: int, peers: Peers, options: argparse.Namespace, scratch: Path
) -> None:
    """Runs our interpreter and the peers once each."""
    workload = result.workload
    if not options.profile and result.wants("interp", options.patience):
        run_corelift(result, "interp", rounds, scratch)
    for name, (driver, program) in peers.items():
        if not result.wants(name, options.patience):
            continue
        if workload.computing and workload.machine in driver.MACHINES:
            seconds = driver.run(program, workload, assemble(workload.path, rounds), scratch)
        elif not has_rounds(workload) and workload.machine in driver.JOB_MACHINES:
            seconds = driver.run_job(program, workload, scratch)
        else:
            continue
        if seconds <= 0:  # Its start-up, which is subtracted, varied by more than the run took.
            raise BenchError(f"{workload.name} is too short to time on {name}: lengthen it")
        result.add(name, seconds)


def scale_up(result: Result, short: Result) -> None:
    """Takes the interpreters' times from a shorter run. Start-up is counted only once."""
    factor = result.steps / short.steps
    for runner in short.times.keys() - {"jit"}:
        wholes = short.times[runner]
        running = short.interpreting if runner == "interp" else wholes
        result.times[runner] = [whole + part * (factor - 1) for whole, part in zip(wholes, running)]


def measure(workload: AnyWorkload, peers: Peers, options: argparse.Namespace) -> Result:
    rounds = max(1, round(workload.rounds * options.scale))
    may_lengthen = workload.computing or (is_algol(workload) and has_rounds(workload) and not workload.system)
    with_baseline = options.baseline and (options.baseline_has_algol or not is_algol(workload))
    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder)
        rounds, result = lengthen(workload, rounds, options.seconds * may_lengthen, scratch)
        # A system workload is short already, and its rounds may differ from one another.
        fewer = rounds if workload.system else math.ceil(rounds / options.shorten)
        short = result if fewer == rounds else Result(workload)
        if short is not result:  # The engines must agree at this length too.
            run_corelift(short, "jit", fewer, scratch)
        brief = Result(workload) if options.brief and may_lengthen else None
        for run in range(options.runs):  # The runners take turns, so a busy spell falls on all alike.
            if run > 0:
                run_corelift(result, "jit", rounds, scratch)
            if brief:
                time_brief_run(brief, math.ceil(rounds * BRIEF_STEPS / result.steps), scratch)
            if with_baseline:
                run_corelift(result, "baseline", rounds, scratch, options.baseline)
            for runner in PROFILERS * options.profile:
                if result.wants(runner, options.patience):
                    run_corelift(result, runner, rounds, scratch)
            run_twin(result, rounds)
            run_interpreters(short, fewer, peers, options, scratch)
    if short is not result:
        scale_up(result, short)
    if brief:
        result.brief_share = brief.steps / brief.seconds("brief") / (result.steps / result.seconds("jit"))
    return result

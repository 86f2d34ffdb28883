"""Workloads, and what their header comments say of them."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import ClassVar, Sequence

ROOT: Path = Path(__file__).resolve().parent.parent
CORELIFT: Path = ROOT / "build" / "corelift"
ALGOL_FOLDER: Path = ROOT / "bench" / "workloads" / "algol"
ALGOL_MACHINES: list[str] = ["b5500", "b7700"]
ROUNDS_DEFINE: str = r"define rounds = (\d+)"


class BenchError(Exception):
    """A run failed or gave a wrong answer."""


@dataclass(frozen=True)
class Workload:
    path: Path

    @property
    def machine(self) -> str:
        return self.path.parent.name

    @property
    def name(self) -> str:
        return self.path.stem

    def header(self, key: str) -> list[str]:
        return re.findall(rf"^\W+{key}: *(.*?) *$", self.path.read_text(), re.MULTILINE)

    @property
    def expected(self) -> tuple[str, str]:
        """The place of the answer, and its digits in the machine's radix."""
        place, value = self.header("expect")[0].split("=")
        return place.strip(), value.strip()

    @property
    def radix(self) -> int:
        return 8 if self.machine in ("b5000", "b5500", "cdc-pp") else 16

    @property
    def answer(self) -> int:
        return int(self.expected[1], self.radix)

    @property
    def attachments(self) -> list[str]:
        pairs = (line.split("=") for line in self.header("attach"))
        return [f"{unit}={self.path.parent / file}" for unit, file in pairs]

    @property
    def system(self) -> bool:
        """It does what operating systems and large programs do, and is never lengthened."""
        return "system" in self.header("group")

    @property
    def computing(self) -> bool:
        return not self.system and not self.attachments and not self.header("device")

    @property
    def software_twin(self) -> bool:
        """Its native twin has no arithmetic of the host's to use, and so is no fair measure."""
        return "software floating point" in self.header("twin")

    @property
    def rounds(self) -> int:
        found = re.search(r"^ROUNDS\s+(?:=|EQU)\s*(\d+)", self.path.read_text(), re.MULTILINE)
        if not found:
            raise BenchError(f"{self.path} has no ROUNDS")
        return int(found[1])


@dataclass(frozen=True)
class AlgolWorkload:
    """ALGOL source, on one machine. It is one of ours, or any program that the user has named."""

    path: Path
    machine: str
    computing: ClassVar[bool] = False  # A job uses its disk and its printer.
    software_twin: ClassVar[bool] = False

    @property
    def name(self) -> str:
        return self.path.name

    @property
    def ours(self) -> bool:
        return self.path.parent == ALGOL_FOLDER

    @property
    def system(self) -> bool:
        return self.ours and "% group: system" in self.path.read_text()

    def find(self, pattern: str) -> int:
        found = re.search(pattern, self.path.read_text(), re.MULTILINE)
        if not found:
            raise BenchError(f"{self.path} has nothing like {pattern}")
        return int(found[1])

    @property
    def answer(self) -> int:
        """The one number that a workload of ours prints."""
        return self.find(r"^% expect: (\d+)")

    @property
    def rounds(self) -> int:
        return self.find(ROUNDS_DEFINE) if self.ours else 1

    def source(self, rounds: int, scratch: Path) -> Path:
        """A file that does so many rounds."""
        if not self.ours:
            return self.path
        copy = scratch / self.name
        copy.write_text(re.sub(ROUNDS_DEFINE, f"define rounds = {rounds}", self.path.read_text()))
        return copy


def all_workloads() -> list[Workload]:
    return [Workload(path) for path in sorted(ROOT.glob("bench/workloads/*/*.asm"))]


def algol_workloads(paths: Sequence[Path], machines: Sequence[str]) -> list[AlgolWorkload]:
    return [AlgolWorkload(path.resolve(), machine) for machine in machines for path in paths]

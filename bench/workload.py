"""Workloads, and what their header comments say of them."""

import re
from dataclasses import dataclass
from pathlib import Path

ROOT: Path = Path(__file__).resolve().parent.parent
CORELIFT: Path = ROOT / "build" / "corelift"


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
    def computing(self) -> bool:
        return not self.attachments and not self.header("device")

    @property
    def rounds(self) -> int:
        found = re.search(r"^ROUNDS\s+(?:=|EQU)\s*(\d+)", self.path.read_text(), re.MULTILINE)
        if not found:
            raise BenchError(f"{self.path} has no ROUNDS")
        return int(found[1])


def all_workloads() -> list[Workload]:
    return [Workload(path) for path in sorted(ROOT.glob("bench/workloads/*/*.asm"))]

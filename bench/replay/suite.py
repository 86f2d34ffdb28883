"""Reads a file of test vectors, and reports how another emulator did on them."""

import argparse
import json
from collections import Counter
from dataclasses import dataclass
from pathlib import Path
from typing import Callable

# A register is named as it is, and a word as "SPACE ADDRESS". Both machines write in octal.
State = dict[str, int]
UNEXPLAINED = "differ for no known cause"


@dataclass
class Vector:
    name: str
    before: State
    after: State

    def words(self, space: str) -> dict[int, int]:
        """What every word that is listed must hold at the end."""
        return words_of(self.before | self.after, space)


def word_name(space: str, address: int) -> str:
    return f"{space} {address:o}"


def words_of(state: State, space: str) -> dict[int, int]:
    return {int(key.split()[1], 8): value for key, value in state.items() if key.startswith(space + " ")}


def read_state(groups: dict[str, dict[str, str]]) -> State:
    return {
        key if group == "regs" else word_name(group, int(key, 8)): int(value, 8)
        for group, members in groups.items()
        for key, value in members.items()
    }


def differences(vector: Vector, found: State) -> dict[str, tuple[int, int]]:
    """What was found and what was expected, wherever they differ."""
    expected = {key: value for key, value in vector.before.items() if " " in key} | vector.after
    keys = list(expected) + [key for key in found if " " in key and key not in expected]
    pairs = {key: (found.get(key, 0), expected.get(key, 0)) for key in keys}
    return {key: pair for key, pair in pairs.items() if pair[0] != pair[1]}


def main(
    machine: str,
    replay: Callable[[Path, list[Vector]], list[State | str]],
    explain: Callable[[Vector, State], str | None] = lambda vector, found: None,
) -> int:
    """`replay` gives, for each vector, the state that the peer reached or why it was not tried.
    `explain` names the cause of a difference, if it is a known one."""
    parser = argparse.ArgumentParser(description=f"Replays {machine} vectors on another emulator.")
    parser.add_argument("peer", type=Path, help="the emulator's program")
    parser.add_argument("vectors", type=Path, help="from `corelift vectors --record`")
    parser.add_argument("--all", action="store_true", help="also list differences whose cause is known")
    options = parser.parse_args()
    if not options.peer.is_file() or not options.vectors.is_file():
        parser.error("the emulator and the vectors must both be files")
    lines = options.vectors.read_text().splitlines()
    cases = [json.loads(line) for line in lines if line.startswith("{")]
    if not cases or any(case["machine"] != machine or case["steps"] != 1 for case in cases):
        parser.error(f"{options.vectors} must hold single steps of the {machine}")
    vectors = [Vector(case["name"], read_state(case["before"]), read_state(case["after"])) for case in cases]
    totals: Counter[str] = Counter({"agree": 0, UNEXPLAINED: 0})
    for vector, found in zip(vectors, replay(options.peer.resolve(), vectors), strict=True):
        if isinstance(found, str):
            totals[f"not tried: {found}"] += 1
            continue
        faults = differences(vector, found)
        cause = explain(vector, found) if faults else None
        totals[f"differ: {cause}" if cause else UNEXPLAINED if faults else "agree"] += 1
        if faults and (options.all or not cause):
            print(f"{vector.name}:", "; ".join(f"{key} is {a:o}, not {b:o}" for key, (a, b) in faults.items()))
    for outcome, count in totals.items():
        print(count, outcome)
    return 1 if totals[UNEXPLAINED] else 0

#!/usr/bin/env python3
"""Replays B5500 vectors on SIMH, through its command file: simh.py PATH/b5500 VECTORS.jsonl"""

import re
import subprocess
import sys
import tempfile
from pathlib import Path

from simh_causes import explain
from suite import State, Vector, main, word_name, words_of

SAME_NAMES: tuple[str, ...] = tuple("A B AROF BROF C L S F R X NCSF SALF MSFF CWMF VARF".split())
REGISTERS: tuple[str, ...] = SAME_NAMES + ("MA", "GH", "KV")
BATCH: int = 100
PATIENCE: float = 2


def commands(vector: Vector) -> list[str]:
    before = vector.before
    registers = {name: before.get(name, 0) for name in SAME_NAMES} | {
        "MA": before.get("M", 0),
        "GH": before.get("G", 0) << 3 | before.get("H", 0),
        "KV": before.get("K", 0) << 3 | before.get("V", 0),
    }
    return [
        "reset cpu",
        "d 0-77777 0",
        *(f"d -o {name}[0] {value:o}" for name, value in registers.items()),
        *(f"d {address:o} {word:o}" for address, word in words_of(before, "mem").items()),
        "step",
        # SIMH takes another pass to finish a call that a return has resumed, or to take an interrupt.
        "if TROF[0]==1 step",
        "if ((NCSF==1)&&(Q!=0)) step",
        *(f"e -o {name}[0]" for name in REGISTERS),
        "e !=0 0-77777",
        "echo END OF VECTOR",
    ]


def read_state(text: str) -> State:
    state = {name: int(value, 8) for name, value in re.findall(r"^([A-Z]+)\[0\]:\s+(\d+)", text, re.MULTILINE)}
    state["M"] = state.pop("MA")
    state["G"], state["H"] = divmod(state.pop("GH"), 8)
    state["K"], state["V"] = divmod(state.pop("KV"), 8)
    for address, word in re.findall(r"^(\d+):\s+(\d+)", text, re.MULTILINE):
        state[word_name("mem", int(address, 8))] = int(word, 8)
    return state


def run(program: Path, vectors: list[Vector]) -> list[State | str]:
    """The results, as far as the first vector from which SIMH does not come back."""
    with tempfile.TemporaryDirectory() as scratch:
        lines = ["set cpu 32K"] + [line for vector in vectors for line in commands(vector)] + ["q", ""]
        (Path(scratch) / "replay.ini").write_text("\n".join(lines))
        # SIMH ignores gentler signals while it is within an operator.
        output = subprocess.run(
            ["timeout", "--foreground", "--signal=KILL", str(PATIENCE), "stdbuf", "-oL", str(program), "replay.ini"],
            cwd=scratch,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            check=False,
        ).stdout
    if b"B5500" not in output:
        sys.exit(f"{program} is not SIMH's B5500")
    results: list[State | str] = [read_state(part) for part in output.decode().split("END OF VECTOR")[:-1]]
    if not results:
        print(f"{vectors[0].name}: SIMH does not finish it")
    return results or ["SIMH does not finish it"]


def replay(program: Path, vectors: list[Vector]) -> list[State | str]:
    results: list[State | str] = []
    while len(results) < len(vectors):
        results += run(program, vectors[len(results) :][:BATCH])
    return results


if __name__ == "__main__":
    sys.exit(main("b5500", replay, explain))

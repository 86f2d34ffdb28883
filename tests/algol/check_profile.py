"""Checks a profile with call stacks of a program in tools/, against counts worked out from its source.

usage: check_profile.py NAME PROFILE.json PROFILE.folded
"""

import json
import sys
from collections import Counter
from pathlib import Path
from typing import Any

Profile = dict[str, Any]

# factorial(3) is four calls, and `twice` evaluates it twice; dive(5) is six.
CALLS: dict[str, dict[str, int]] = {
    "calls": {"twice": 300, "main/thunk@50": 600, "factorial": 2400, "dive": 1200,
              "main/thunk@52": 200, "fill_from": 1},
    "overlays": {"left": 6, "right": 6, "sweep": 12},
}
# How often a line runs.
EXECUTIONS: dict[str, dict[int, int]] = {
    "calls": {13: 2400, 14: 600, 22: 300, 29: 200, 31: 1000, 39: 3, 55: 200},
    "overlays": {13: 6 * 700, 22: 6 * 300, 30: 12 * 14},
}
STACKS: dict[str, set[str]] = {
    "calls": {"main", "main;fill_from", "main;twice", "main;twice;main/thunk@50",
              "main;twice;main/thunk@50;factorial", "main;dive", "main;dive;main/thunk@52"},
    "overlays": {"main", "main;left", "main;right", "main;sweep"},
}


def check_sums(profile: Profile) -> None:
    for key in "steps", "cycles":
        assert sum(part[key] for part in profile["by_part"]) == profile["total"][key]
    assert [part["name"] for part in profile["by_part"]] == ["program", "run-time", "control program"]
    assert all(part["steps"] for part in profile["by_part"])
    assert all(block["part"] == "control program" for block in profile["blocks"] if block["control"])
    for index, routine in enumerate(profile["routines"]):
        blocks = [block for block in profile["blocks"] if block["routine"] == index]
        if routine["part"] != "control program":
            assert routine["exclusive_cycles"] == sum(b["cycles"] for b in blocks), routine["name"]
    places = [row["place"] for block in profile["blocks"] for row in block["code"]]
    assert len(places) == len(set(places)), "code that moved was counted apart"


def check_counts(name: str, profile: Profile) -> None:
    calls = {routine["name"]: routine["calls"] for routine in profile["routines"]}
    for routine, count in CALLS[name].items():
        assert calls[routine] == count, (routine, calls[routine])
    own = [i for i, source in enumerate(profile["sources"]) if not source["system"]]
    executions = {row["line"]: row["executions"] for row in profile["by_line"] if row["file"] in own}
    for line, count in EXECUTIONS[name].items():
        assert executions[line] == count, (line, executions[line])
    source = Path(profile["sources"][own[0]]["name"]).read_text().splitlines()
    assert list(profile["sources"][own[0]]["lines"].values()) == source


def check_overlaid(profile: Profile) -> None:
    """The call of `right` must have found it absent again."""
    routines = profile["routines"]
    assert any(call.get("line") == 39 and call["count"] >= 2
               and routines[call["from"]]["name"] == "main"
               and routines[call["to"]]["part"] == "control program" for call in profile["calls"])


def check_folded(name: str, profile: Profile, folded: str) -> None:
    stacks: set[str] = set()
    by_line: Counter[str] = Counter()
    for row in folded.splitlines():
        path, cycles = row.rsplit(" ", 1)
        frames = path.split(";")
        by_line[frames[-1]] += int(cycles)
        if frames[-1].startswith(f"{name}.alg:"):
            stacks.add(";".join(frames[:-1]))
        assert frames[0] == "main" or all("control/" in f or ":" in f for f in frames), path
    assert stacks == STACKS[name], stacks
    assert sum(by_line.values()) == profile["total"]["cycles"]
    for row in profile["by_line"]:
        if not profile["sources"][row["file"]]["system"]:
            assert by_line[f"{name}.alg:{row['line']}"] == row["cycles"], row


def main(name: str, json_path: str, folded_path: str) -> None:
    profile = json.loads(Path(json_path).read_text())
    check_sums(profile)
    check_counts(name, profile)
    if name == "overlays":
        check_overlaid(profile)
    check_folded(name, profile, Path(folded_path).read_text())


main(*sys.argv[1:])

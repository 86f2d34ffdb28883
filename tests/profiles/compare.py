"""Checks the profiles NAME.interp, NAME.jit and NAME.eager against each report NAME.run."""

import json
import sys
from pathlib import Path
from typing import Any

OF_THE_HOST = {"engine", "seconds", "compile_seconds", "translated_steps", "skipped_steps",
               "translator", "statistics", "host"}


def check_sums(profile: dict[str, Any], run: dict[str, Any]) -> None:
    for key in "state", "steps", "cycles":
        assert profile[key] == run[key], f"profiling changed the run's {key}"
    blocks = profile["blocks"]
    cycles = sum(block["cycles"] for block in blocks)
    assert sum(block["steps"] for block in blocks) == run["steps"]
    assert cycles + profile["idle_cycles"] == run["cycles"] * len(profile["by_processor"])
    for row in profile["by_processor"]:
        own = sum(block["cycles"] for block in blocks if block["processor"] == row["processor"])
        assert own + row["idle_cycles"] == run["cycles"]
        assert sum(row["timeline"]) + row["waiting_cycles"] == own
    for table in {"by_symbol", "by_operation", "stacks"} & profile.keys():
        assert sum(row["cycles"] for row in profile[table]) == cycles, table
    assert [block["cycles"] for block in blocks] == sorted((b["cycles"] for b in blocks), reverse=True)


def check(path: Path) -> None:
    run = json.loads(path.read_text())
    expected = json.loads(path.with_suffix(".interp").read_text())
    check_sums(expected, run)
    for engine in ".eager", ".jit":
        profile = json.loads(path.with_suffix(engine).read_text())
        if "stacks" not in profile:
            for block in expected["blocks"]:
                del block["routine"]
            for line in expected.get("by_line", []):
                del line["called_cycles"]
        for key in profile.keys() - OF_THE_HOST - (run.keys() - {"state", "steps", "cycles"}):
            assert profile[key] == expected[key], f"{key} differs under {engine}"
        assert engine == ".jit" or profile["translated_steps"] > 0


for name in sys.argv[1:]:
    print(name)
    check(Path(name))

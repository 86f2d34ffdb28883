"""The rows that `bench/run --json` writes, one for each workload, and the means over them."""

from statistics import geometric_mean
from typing import Any, Optional, Sequence

Row = dict[str, Any]
OUR_RUNNERS: set[str] = {"jit", "interp", "native", "baseline", "profile", "calls"}


def peers_of(row: Row) -> list[str]:
    return [runner for runner in row["seconds"] if runner not in OUR_RUNNERS]


def is_algol_row(row: Row) -> bool:
    return bool(row.get("algol"))


def is_system_row(row: Row) -> bool:
    return bool(row.get("system"))


def brief_share(rows: Sequence[Row]) -> Optional[float]:
    """The speed of a brief run as a share of a long one's, if that was measured."""
    known = [row["brief_share"] for row in rows if row.get("brief_share")]
    return geometric_mean(known) if known else None


def by_machine(rows: Sequence[Row]) -> dict[str, list[Row]]:
    groups: dict[str, list[Row]] = {}
    for row in rows:
        groups.setdefault(row["machine"], []).append(row)
    return groups


def ratio(row: Row, slow: str, fast: str) -> Optional[float]:
    """One runner's time over another's, if both ran."""
    seconds: dict[str, float] = row["seconds"]
    return seconds[slow] / seconds[fast] if slow in seconds and fast in seconds else None


def mean_ratio(rows: Sequence[Row], slow: str, fast: str) -> Optional[float]:
    """A twin that computes in software floating point would flatter us, so it is left out."""
    if "native" in (slow, fast):
        rows = [row for row in rows if not row.get("software_twin")]
    known = [found for row in rows if (found := ratio(row, slow, fast))]
    return geometric_mean(known) if known else None

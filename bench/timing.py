"""Times whole processes."""

import os
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Optional, Sequence, Union

from workload import BenchError


@dataclass
class Timing:
    seconds: float
    peak_bytes: int
    output: str


def time_process(
    command: Sequence[Union[str, Path]], folder: Optional[Path] = None, **variables: str
) -> Timing:
    environment = {**os.environ, **variables}
    with tempfile.TemporaryFile("w+", errors="replace") as output:
        start = time.perf_counter()
        process = subprocess.Popen(
            command,
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=subprocess.STDOUT,
            cwd=folder,
            env=environment,
        )
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        text = output.read()
    if process.returncode:
        raise BenchError(f"{command[0]} ended with status {process.returncode}:\n{text[-2000:]}")
    return Timing(seconds, usage.ru_maxrss * 1024, text)

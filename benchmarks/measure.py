"""Timing a function or a whole command, and printing a result."""

import os
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from threading import Event

POLEWISE = Path(sys.executable).with_name("polewise")


@dataclass(frozen=True)
class Measured:
    """Wall time, and the peak resident memory of a process and all that it started."""

    seconds: float
    gigabytes: float

    def __str__(self) -> str:
        return f"{self.seconds:.1f} s, {self.gigabytes:.2f} GB"


def command(*arguments: object) -> Measured:
    """Run a program to its end. It must succeed."""
    ended = Event()
    with tempfile.TemporaryFile() as output, ThreadPoolExecutor(1) as watcher:
        start = time.perf_counter()
        process = subprocess.Popen(list(map(str, arguments)), stdout=output, stderr=output)
        peak = watcher.submit(_peak_gigabytes, process.pid, ended)
        try:
            process.wait()
            seconds = time.perf_counter() - start
        finally:
            ended.set()
        if process.returncode:
            output.seek(0)
            sys.exit(f"{arguments} failed:\n{output.read().decode()}")
    return Measured(seconds, peak.result())


def by_turns(*programs: Sequence[object]) -> list[float]:
    """Each program's wall time, when they have the machine for a second each in turn.

    The others are paused meanwhile, so a machine whose speed drifts slows them all alike.
    """
    seconds, running = [0.0] * len(programs), dict[int, subprocess.Popen[bytes]]()
    with tempfile.TemporaryFile() as output:
        while left := [n for n in range(len(programs)) if n not in running or _is_on(running[n])]:
            for turn in left:
                if turn in running:
                    _signal(running[turn], signal.SIGCONT)
                else:
                    arguments = list(map(str, programs[turn]))
                    running[turn] = subprocess.Popen(arguments, stdout=output, stderr=output)
                start = time.perf_counter()
                with suppress(subprocess.TimeoutExpired):
                    running[turn].wait(1)
                _signal(running[turn], signal.SIGSTOP)
                seconds[turn] += time.perf_counter() - start
        if any(process.returncode for process in running.values()):
            output.seek(0)
            sys.exit(f"One of {programs} failed:\n{output.read().decode()}")
    return seconds


def _is_on(process: subprocess.Popen[bytes]) -> bool:
    return process.poll() is None


def _signal(process: subprocess.Popen[bytes], number: int) -> None:
    """Send it to a process first, so that it starts no more, and then to its descendants."""
    process.send_signal(number)
    for pid in _family(process.pid) if _is_on(process) else ():
        with suppress(ProcessLookupError):
            os.kill(pid, number)


def _family(root: int) -> dict[int, int]:
    """A process and its descendants, each with its resident memory in KiB."""
    listed = subprocess.check_output(["ps", "-A", "-o", "pid=,ppid=,rss="], text=True)
    rows = [tuple(map(int, line.split())) for line in listed.splitlines()]
    family = {root}
    while children := {pid for pid, parent, _ in rows if parent in family} - family:
        family |= children
    return {pid: kib for pid, _, kib in rows if pid in family}


def _peak_gigabytes(root: int, ended: Event) -> float:
    """The greatest sum over a process and its descendants, looked at twice a second."""
    peak = 0
    while not ended.wait(0.5):
        peak = max(peak, sum(_family(root).values()))
    return peak * 1024 / 1e9


def fastest(work: Callable[[], object], times: int = 5) -> float:
    """The least of several timings, in seconds."""
    timings = []
    for _ in range(times):
        start = time.perf_counter()
        work()
        timings.append(time.perf_counter() - start)
    return min(timings)


def agree(what: str, error: float, limit: float) -> None:
    """Stop if two answers differ by more than they may: a fast wrong answer is no result."""
    if not error <= limit:
        sys.exit(f"{what}: the answers differ by {error:.2e}, more than {limit:.0e}.")


def show(what: str, result: object) -> None:
    """One row of a Markdown table."""
    print(f"| {what} | {result} |", flush=True)

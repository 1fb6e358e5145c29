"""Runs our backends and the peers, and times them."""

import os
import statistics
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
MANHATTAN = str(ROOT / "target/release/manhattan")
# Repeats stop once they have taken this long, or there are this many.
REPEAT_SECONDS = 2.0
MAX_REPEATS = 41


@dataclass(frozen=True)
class Instance:
    tier: str
    family: str
    rows: int
    columns: int
    trips: int

    def __str__(self) -> str:
        return f"{self.family} {self.rows:,} x {self.columns:,}, {self.trips:,}"

    def generate(self, seed: int, path: Path) -> None:
        sizes = {"rows": self.rows, "columns": self.columns, "trips": self.trips, "seed": seed}
        flags = [f"--{name}={value}" for name, value in sizes.items()]
        with path.open("wb") as file:
            subprocess.run([MANHATTAN, "generate", self.family, *flags], stdout=file, check=True)


@dataclass(frozen=True)
class Result:
    # The least work or "impossible"; None if the solver ran out of time.
    answer: str | None
    seconds: float


def whole_process(command: list[str], stdin: Path | None = None) -> float:
    """Seconds from spawn to exit."""
    streams = [
        (os.POSIX_SPAWN_OPEN, 0, str(stdin or os.devnull), os.O_RDONLY, 0),
        (os.POSIX_SPAWN_OPEN, 1, os.devnull, os.O_WRONLY, 0),
        (os.POSIX_SPAWN_OPEN, 2, os.devnull, os.O_WRONLY, 0),
    ]
    started = time.perf_counter()
    _, status = os.waitpid(os.posix_spawn(command[0], command, {}, file_actions=streams), 0)
    if status != 0:
        sys.exit(f"{command} failed")
    return time.perf_counter() - started


def interleaved(commands: list[list[str]], repeats: int, stdin: Path | None = None) -> list[float]:
    """Median seconds of commands that take turns, so a busy machine slows all of them alike."""
    rounds = [[whole_process(command, stdin) for command in commands] for _ in range(repeats)]
    return [statistics.median(times) for times in zip(*rounds, strict=True)]


def peak_megabytes(command: list[str]) -> float:
    """Through GNU time, since a direct child would inherit this process's own peak."""
    run = subprocess.run(["time", "-f", "%M", *command], capture_output=True, check=True)
    return int(run.stderr.split()[-1]) * 1024 / 1e6


def ours(backend: str, path: Path, limit: float) -> Result | None:
    """The median whole process; None if the backend refuses the city."""
    command = [MANHATTAN, str(path), "--backend", backend]
    started = time.perf_counter()
    run = subprocess.run([*command, f"--time-limit={limit}"], capture_output=True, text=True)
    first = time.perf_counter() - started
    if run.returncode == 2 and backend == "bitmask":
        return None
    if run.returncode == 3 and "time limit" in run.stderr:
        return Result(None, limit)
    if run.returncode == 3 and "floating point" in run.stderr:
        return Result(None, first)
    if run.returncode != 0:
        sys.exit(f"{backend}: {run.stderr}")
    repeats = min(MAX_REPEATS, int(REPEAT_SECONDS / first))
    seconds = interleaved([command], repeats)[0] if repeats else first
    return Result(run.stdout.split()[:2][-1], seconds)


def peer(name: str, path: Path, limit: float) -> Result:
    """The solver's own time: the median of three runs, or one if it is slow."""
    command = [sys.executable, str(ROOT / "benches/peers.py"), name, str(path), str(limit)]
    times: list[float] = []
    while len(times) < 3 and sum(times) < REPEAT_SECONDS:
        answer, seconds = subprocess.check_output(command, text=True).split()
        if answer == "timeout":
            return Result(None, limit)
        times.append(float(seconds))
    return Result(answer, statistics.median(times))

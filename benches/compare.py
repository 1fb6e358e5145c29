"""Times our backends beside CP-SAT and HiGHS, checks the optima, and rewrites the docs."""

import argparse
import os
import platform
import subprocess
import sys
import tempfile
from importlib.metadata import version
from pathlib import Path

import measure
import report
import shapes
from measure import MANHATTAN, ROOT, Instance

SUITE = [
    Instance("narrow", "local", 10, 10_000, 10_000),
    Instance("narrow", "local", 20, 10_000, 10_000),
    Instance("narrow", "corridor", 10, 4_000, 4_000),
    Instance("wide", "planted", 1_000, 1_000, 1_000),
    Instance("wide", "hostile", 1_000, 1_000, 2_000),
    Instance("wide", "local", 1_000, 1_000, 2_000),
    Instance("wide", "planted", 10_000, 10_000, 20_000),
    Instance("wide", "hostile", 10_000, 10_000, 20_000),
    Instance("wide", "local", 10_000, 10_000, 20_000),
    Instance("wide", "planted", 100_000, 100_000, 200_000),
    Instance("wide", "local", 100_000, 100_000, 200_000),
    Instance("wide", "hostile", 100_000, 100_000, 250_000),
    Instance("hard", "cover", 104, 104, 400),
    Instance("hard", "cover", 154, 154, 600),
    Instance("hard", "cover", 204, 204, 600),
    Instance("harder", "cover", 1_004, 1_004, 1_800),
]
SCALE = [("corridor", 100_000), ("local", 1_000_000)]
SHAPE_SIZE = 40_000


def compare(instance: Instance, path: Path, limit: float) -> report.Row:
    # A quarter of the time is enough to show that microlp has lost.
    limits = {name: limit / 4 if name == "ilp" else limit for name in report.BACKENDS}
    results = {name: measure.ours(name, path, limits[name]) for name in report.BACKENDS}
    results |= {name: measure.peer(name, path, limit) for name in report.PEERS}
    if len({result.answer for result in results.values() if result and result.answer}) != 1:
        sys.exit(f"the optima differ on {instance}: {results}")
    row = report.Row(instance, results, limit)
    print(f"{instance}: {row.speedup():.0f}x", file=sys.stderr)
    return row


def growth(paths: list[Path]) -> list[str]:
    """The larger city's time and memory, and each over the smaller city's."""
    commands = [[MANHATTAN, str(path)] for path in paths]
    times = measure.interleaved(commands, 11)
    memory = [measure.peak_megabytes(command) for command in commands]
    ratios = [f"{large / small:.1f}x" for small, large in (times, memory)]
    return [report.milliseconds(times[1]), f"{memory[1]:.0f}", *ratios]


def scale(folder: Path, seed: int, limit: float) -> str:
    lines = []
    for family, size in SCALE:
        instances = [Instance("scale", family, 10, count, count) for count in (size // 10, size)]
        paths = [folder / f"{instance.trips}.in" for instance in instances]
        for instance, path in zip(instances, paths, strict=True):
            instance.generate(seed, path)
            results = [measure.ours(name, path, limit) for name in ("auto", "bitmask")]
            if len({result and result.answer for result in results}) != 1:
                sys.exit(f"the optima differ on {instance}: {results}")
        lines.append([str(instances[1]), *growth(paths)])
    for name, shape in shapes.SHAPES.items():
        paths = [folder / "small.in", folder / "large.in"]
        for size, path in zip((SHAPE_SIZE // 10, SHAPE_SIZE), paths, strict=True):
            path.write_text(str(shape(size)))
        lines.append([f"shape {name} {SHAPE_SIZE:,}", *growth(paths)])
    titles = ["family, size, trips", "ms", "MB", "time over a tenth's", "memory over a tenth's"]
    return report.table(titles, lines)


def contest_size(folder: Path, seed: int) -> str:
    city, empty = folder / "contest.in", folder / "empty"
    Instance("contest", "planted", 10, 100, 100).generate(seed, city)
    subprocess.run(["rustc", "-O", "-o", empty, "-"], input=b"fn main() {}", check=True)
    bench = ["cargo", "bench", "--quiet", "--locked", "--bench", "contest"]
    output = subprocess.check_output(bench, cwd=ROOT, text=True)
    in_process = [line.split() for line in output.splitlines()]
    commands = [[MANHATTAN, "--backend", name] for name, *_ in in_process]
    baseline, *times = measure.interleaved([[str(empty)], *commands], 1000, city)
    lines = [["an empty Rust program", "", "", f"{baseline * 1e3:.2f}", "", ""]]
    for cells, command, seconds in zip(in_process, commands, times, strict=True):
        memory = measure.peak_megabytes([*command, str(city)])
        lines.append(
            [*cells, f"{seconds * 1e3:.2f}", f"{seconds / baseline:.2f}x", f"{memory:.1f}"]
        )
    titles = ["backend", "median µs", "worst µs", "process ms", "over empty", "MB"]
    return report.table(titles, lines)


def machine() -> str:
    lines = Path("/proc/cpuinfo").read_text().splitlines()
    names = (line.split(":")[1].strip() for line in lines if line.startswith("model name"))
    rust = subprocess.check_output(["rustc", "--version"], text=True).split()[1]
    return (
        f"{os.cpu_count()} cores of {next(names, platform.machine())}, Rust {rust}, "
        f"OR-Tools {version('ortools')} and highspy {version('highspy')}"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=1, help="picks the instances")
    parser.add_argument("--limit", type=float, default=40, help="seconds for each solver")
    parser.add_argument("--dry-run", action="store_true", help="print, and leave docs/ alone")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        folder, rows = Path(scratch), []
        for instance in SUITE:
            instance.generate(args.seed, folder / "city.in")
            rows.append(compare(instance, folder / "city.in", args.limit))
        sections = [
            f"Measured with seed {args.seed} on {machine()}.",
            f"## Against CP-SAT and HiGHS\n\n{report.comparison(rows)}",
            "![Seconds to a proven optimum for each row](performance.svg)",
            f"## Scale\n\n{scale(folder, args.seed, args.limit)}",
            f"## Contest size\n\n{contest_size(folder, args.seed)}",
        ]
    print(*sections, sep="\n\n")
    if not args.dry_run:
        report.plot(rows, ROOT / "docs/performance.svg")
        report.replace_figures(ROOT / "docs/performance.md", "\n\n".join(sections))


if __name__ == "__main__":
    main()

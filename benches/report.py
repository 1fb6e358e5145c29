"""Writes the measurements as Markdown tables and one plot."""

import statistics
from dataclasses import dataclass
from pathlib import Path

from measure import Instance, Result

BACKENDS = ("auto", "branch", "bitmask", "ilp")
PEERS = {"cpsat": "CP-SAT", "highs": "HiGHS"}
START, END = "<!-- benches/run writes from here -->", "<!-- to here -->"


@dataclass(frozen=True)
class Row:
    instance: Instance
    results: dict[str, Result | None]
    limit: float

    def speedup(self) -> float:
        """The faster peer's time over auto's; a lower bound if both peers ran out of time."""
        auto = self.results["auto"]
        if auto is None or auto.answer is None:
            raise ValueError(f"auto did not finish {self.instance}")
        return min(result.seconds for result in self.peers()) / auto.seconds

    def peers(self) -> list[Result]:
        return [result for name in PEERS if (result := self.results[name])]

    def cell(self, name: str) -> str:
        result = self.results[name]
        if result is None:
            return "too wide"
        if result.answer is None:
            return f">{result.seconds:g} s" if result.seconds >= self.limit / 4 else "unproven"
        lost = name in BACKENDS and any(peer.seconds < result.seconds for peer in self.peers())
        return f"*{milliseconds(result.seconds)}*" if lost else milliseconds(result.seconds)


def milliseconds(seconds: float) -> str:
    return f"{seconds * 1e3:,.{1 if seconds < 0.1 else 0}f}"


def table(titles: list[str], rows: list[list[str]], text_columns: int = 1) -> str:
    rule = ["---"] * text_columns + ["--:"] * (len(titles) - text_columns)
    return "\n".join("| " + " | ".join(cells) + " |" for cells in [titles, rule, *rows])


def comparison(rows: list[Row]) -> str:
    lines = []
    for row in rows:
        at_least = ">" if all(peer.answer is None for peer in row.peers()) else ""
        times = [row.cell(name) for name in (*BACKENDS, *PEERS)]
        speedup = f"**{at_least}{row.speedup():,.0f}x**"
        lines.append([row.instance.tier, str(row.instance), *times, speedup])
    titles = ["tier", "family, size, trips", *BACKENDS, *PEERS.values(), "auto's lead"]
    summary = []
    for tiers in (("narrow", "wide"), ("hard",)):
        leads = [row.speedup() for row in rows if row.instance.tier in tiers]
        mean = statistics.geometric_mean(leads)
        summary.append([" and ".join(tiers), f"{min(leads):.0f}x", f"{mean:.0f}x"])
    return (
        table(titles, lines, 2) + "\n\n" + table(["rows", "least lead", "geometric mean"], summary)
    )


def plot(rows: list[Row], path: Path) -> None:
    import matplotlib

    matplotlib.use("svg")
    from matplotlib import pyplot

    pyplot.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "manhattan"})
    figure, axes = pyplot.subplots(figsize=(9, 6), layout="constrained")
    series = [("auto", "o", "#0072b2"), ("cpsat", "s", "#d55e00"), ("highs", "^", "#333333")]
    for name, marker, colour in series:
        results = [
            (place, result) for place, row in enumerate(rows) if (result := row.results[name])
        ]
        axes.scatter(
            [result.seconds for _, result in results],
            [place for place, _ in results],
            marker=marker,
            edgecolors=colour,
            facecolors=["white" if result.answer is None else colour for _, result in results],
            label=PEERS.get(name, "manhattan"),
            zorder=2,
        )
    axes.set_yticks(range(len(rows)), [str(row.instance) for row in rows])
    axes.set(xscale="log", xlabel="seconds to a proven optimum (hollow: out of time)")
    axes.invert_yaxis()
    axes.grid(color="#e5e5e5")
    axes.legend(loc="upper right")
    figure.savefig(path, metadata={"Date": None, "Creator": None})


def replace_figures(page: Path, figures: str) -> None:
    text = page.read_text()
    before, after = text[: text.index(START)], text[text.index(END) :]
    temporary = page.with_suffix(".tmp")
    temporary.write_text(f"{before}{START}\n\n{figures}\n\n{after}")
    temporary.replace(page)

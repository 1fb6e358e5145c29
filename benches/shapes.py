"""Easy cities whose shapes make careless code quadratic.

usage: shapes.py SHAPE SIZE [--transposed]
"""

import random
import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise

Trip = tuple[int, int, int, int]
Literal = tuple[int, bool]
Pair = tuple[Literal, Literal]
# The first and last variable, and the value that one of them must have.
Span = tuple[int, int, bool]


@dataclass
class City:
    """Each street is whether it runs east or south, and its work. Trips count from 0."""

    rows: list[tuple[bool, int]]
    columns: list[tuple[bool, int]]
    trips: list[Trip]

    def transposed(self) -> "City":
        return City(self.columns, self.rows, [(y1, x1, y2, x2) for x1, y1, x2, y2 in self.trips])

    def __str__(self) -> str:
        lines = [
            f"{len(self.rows)} {len(self.columns)}",
            "".join("WE"[forward] for forward, _ in self.rows),
            "".join("NS"[forward] for forward, _ in self.columns),
            *(" ".join(str(work) for _, work in side) for side in (self.rows, self.columns)),
            str(len(self.trips)),
            *(" ".join(str(at + 1) for at in trip) for trip in self.trips),
        ]
        return "\n".join(lines) + "\n"


def encode(bias: Sequence[int], pairs: Sequence[Pair], spans: Sequence[Span] = ()) -> City:
    """Weighted 2-SAT with spans. A true variable costs a positive bias, a false one a negative."""
    last = len(bias) + 3
    forward = [True, False, *(cost <= 0 for cost in bias), True, False]
    trips: list[Trip] = []
    for border in (0, 1, last - 1, last):
        a, b = (0, last) if forward[border] else (last, 0)
        trips += [(border, a, border, b), (a, border, b, border)]
    for v in range(2, last - 1):
        trips += [(v, v, 0, last), (v, v, last, 0)]
    ends = [[(1, 1), (last, 0)], [(0, last), (last - 1, last - 1)]]
    trips += [(u + 2, v + 2, *ends[p][q]) for (u, p), (v, q) in pairs]
    trips += [
        (0, a + 2, last - 1, b + 2) if way else (last, b + 2, 1, a + 2) for a, b, way in spans
    ]
    work = [1, 1, *map(abs, bias), 1, 1]
    streets = list(zip(forward, work, strict=True))
    return City([(f, (w + 1) // 2) for f, w in streets], [(f, w // 2) for f, w in streets], trips)


def shuffled(first: int, count: int) -> list[int]:
    return random.Random(1).sample(range(first, first + count), count)


def prices(count: int, low: int, high: int) -> list[int]:
    return random.Random(2).choices(range(low, high + 1), k=count)


def either(a: int, b: int) -> Pair:
    return (a, True), (b, True)


def implies(a: int, b: int) -> Pair:
    return (a, False), (b, True)


def hubs(size: int) -> City:
    """Two dear rows meet every column in a pair."""
    trips = [(row, column, 2, size) for column in range(size) for row in (0, 1)]
    return City([(False, 10**8)] * 2 + [(True, 1)], [(False, 3)] * size + [(True, 1)], trips)


def free(size: int) -> City:
    """A shuffled chain of implications between streets of no work."""
    order = shuffled(2, size)
    chain = [implies(b, a) for a, b in pairwise([0, *order])]
    return encode([-5, -3] + [0] * size, [((0, False), (1, False)), *chain])


def funnel(size: int) -> City:
    """Many streets each imply both ends of one chain, which contradict each other."""
    pairs = [implies(size + i, size + i + 1) for i in range(size - 1)]
    for i in range(size):
        pairs += [implies(i, size), ((i, False), (2 * size - 1, False))]
    return encode([-10] * size + [1] * size, pairs)


def wheel(size: int) -> City:
    """Vertex cover of a shuffled odd cycle, with two hubs that are nearly worth taking."""
    rim = shuffled(2, size | 1)
    pairs = [either(a, b) for a, b in pairwise([*rim, rim[0]])]
    pairs += [either(hub, v) for v in rim for hub in (0, 1)]
    return encode([35 * size] * 2 + prices(len(rim), 100, 200), pairs)


def ladder(size: int) -> City:
    """A chain of triangles with equal prices, which no flow settles."""
    order = shuffled(0, size)
    return encode(
        [2] * size,
        [either(a, b) for gap in (1, 2, 3) for a, b in zip(order, order[gap:], strict=False)],
    )


def slope(size: int) -> City:
    """Implications three wide, whose flow has to travel their whole length."""
    order = shuffled(0, size)
    rank = {variable: place for place, variable in enumerate(order)}
    pairs = [implies(a, b) for gap in (1, 2, 3) for a, b in zip(order, order[gap:], strict=False)]
    return encode([-3 if rank[v] < size // 2 else 4 for v in range(size)], pairs)


def stars(size: int) -> City:
    """Small cliques, each of whose members meets one of six hubs."""
    pairs = [either(6 + v, 6 + w) for v in range(size) for w in range(v - v % 4, v)]
    pairs += [either(hub, 6 + v) for v, hub in enumerate(prices(size, 0, 5))]
    return encode([4 * size] * 6 + prices(size, 100, 200), pairs)


def nested(size: int) -> City:
    """Long spans, nested and sliding, over streets of no work, and a few pairs."""
    half = size // 2
    spans = [(i, i + half - 1, i % 2 == 0) for i in range(half)]
    spans += [(i, size - 1 - i, False) for i in range(half - 2)]
    pairs = [((i, False), (i + half, False)) for i in range(0, half, 50)]
    return encode([0] * size, pairs, spans)


def dominoes(size: int) -> City:
    """Short spans that force each other in a line, once presolve is past."""
    spans = [(3 * i, 3 * i + 2, True) for i in range(size // 3)]
    pairs = [
        ((3 * i + 2, False), (3 * i + gap, False)) for i in range(size // 3 - 1) for gap in (3, 4)
    ]
    return encode(prices(size, 1, 9), pairs, spans)


SHAPES: dict[str, Callable[[int], City]] = {
    shape.__name__: shape
    for shape in (hubs, free, funnel, wheel, ladder, slope, stars, nested, dominoes)
}

if __name__ == "__main__":
    if len(sys.argv) < 3 or sys.argv[1] not in SHAPES:
        sys.exit(f"{__doc__}\nSHAPE is one of: {', '.join(SHAPES)}")
    city = SHAPES[sys.argv[1]](int(sys.argv[2]))
    sys.stdout.write(str(city.transposed() if sys.argv[3:] else city))

"""Weighted graphs in DIMACS form as cities, whose least work is a minimum vertex cover."""

import math
import random
from dataclasses import dataclass
from itertools import combinations
from pathlib import Path

import shapes


@dataclass(frozen=True)
class Graph:
    weights: list[int]
    edges: set[tuple[int, int]]

    def city(self) -> str:
        return str(
            shapes.encode(self.weights, [shapes.either(*edge) for edge in sorted(self.edges)])
        )


def disks(count: int, degree: int, seed: int) -> Graph:
    """Overlapping disks in a square, as in map labelling: sparse, and full of cliques."""
    rng = random.Random(seed)
    centres = [(rng.random(), rng.random()) for _ in range(count)]
    reach = math.sqrt(degree / math.pi / count)
    pairs = combinations(range(count), 2)
    edges = {(a, b) for a, b in pairs if math.dist(centres[a], centres[b]) < reach}
    return Graph([rng.randint(1, 100) for _ in centres], edges)


def auction(bids: int, goods: int, seed: int) -> Graph:
    """Each bid wants three goods, and two that want the same one cannot both win."""
    rng = random.Random(seed)
    wants = [set(rng.sample(range(goods), 3)) for _ in range(bids)]
    edges = {(a, b) for a, b in combinations(range(bids), 2) if wants[a] & wants[b]}
    return Graph([rng.randint(1, 100) for _ in wants], edges)


def is_clique_problem(path: Path) -> bool:
    return path.suffix == ".clq"


def read(path: Path) -> Graph:
    """A clique problem is complemented. Fractional weights are taken in thousandths."""
    lines = [line.split() for line in path.read_text().splitlines() if line.strip()]
    count = next(int(words[2]) for words in lines if words[0] == "p")
    given = {int(words[1]) - 1: float(words[2]) for words in lines if words[0] == "n"}
    scale = 1 if all(weight.is_integer() for weight in given.values()) else 1000
    ends = ((int(words[1]) - 1, int(words[2]) - 1) for words in lines if words[0] == "e")
    edges = {(min(pair), max(pair)) for pair in ends}
    if is_clique_problem(path):
        edges = set(combinations(range(count), 2)) - edges
    return Graph([round(scale * given.get(vertex, 1)) for vertex in range(count)], edges)

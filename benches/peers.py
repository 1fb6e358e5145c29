"""Solves one city with a general-purpose solver, as someone without this project would.

usage: peers.py cpsat|highs CITY SECONDS

Prints the least work, "impossible" or "timeout", then the solver's own seconds: reading and model
building are left out. Repeated clauses and redundant spans are dropped first. Each solver runs in
its own process, since the two packages carry clashing copies of HiGHS.
"""

import os
import sys
import time
from pathlib import Path

Clauses = list[list[int]]
# For each street, the literal that leaves it as it is, and its work.
Prices = list[tuple[int, int]]


def model(path: str) -> tuple[Clauses, Prices]:
    """Clauses over streets 1..m+n, where true is east or south."""
    words = Path(path).read_text().split()
    m, n = int(words[0]), int(words[1])
    numbers = list(map(int, words[4:]))
    streets = enumerate(zip(words[2] + words[3], numbers, strict=False), 1)
    prices = [(street if way in "ES" else -street, work) for street, (way, work) in streets]
    pairs: set[tuple[int, int]] = set()
    spans: dict[int, set[tuple[int, int]]] = {1: set(), -1: set()}
    for at in range(m + n + 1, len(numbers), 4):
        x1, y1, x2, y2 = numbers[at : at + 4]
        east, south = (1 if y2 > y1 else -1), (1 if x2 > x1 else -1)
        if y1 != y2:
            spans[east].add((min(x1, x2), max(x1, x2)))
        if x1 != x2:
            spans[south].add((m + min(y1, y2), m + max(y1, y2)))
        if x1 != x2 and y1 != y2:
            pairs |= {(east * x1, south * (m + y1)), (east * x2, south * (m + y2))}
    clauses = [list(pair) for pair in sorted(pairs)]
    for sign, found in spans.items():
        nearest_end = m + n + 1
        for first, last in sorted(found, key=lambda span: (-span[0], span[1])):
            if last < nearest_end:
                nearest_end = last
                clauses.append([sign * street for street in range(first, last + 1)])
    return clauses, prices


def cpsat(clauses: Clauses, prices: Prices, limit: float) -> tuple[int | str, float]:
    from ortools.sat.python import cp_model

    problem = cp_model.CpModel()
    variables = [problem.new_bool_var("") for _ in prices]

    def literal(number: int) -> cp_model.LiteralT:
        return variables[number - 1] if number > 0 else ~variables[-number - 1]

    for clause in clauses:
        problem.add_bool_or(map(literal, clause))
    paid = [literal(-keep) for keep, _ in prices]
    problem.minimize(cp_model.LinearExpr.weighted_sum(paid, [work for _, work in prices]))
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = limit
    # With fewer than 8 workers it leaves out its best subsolvers.
    solver.parameters.num_workers = max(8, os.cpu_count() or 1)
    started = time.perf_counter()
    status = solver.solve(problem)
    seconds = time.perf_counter() - started
    if status == cp_model.OPTIMAL:
        return round(solver.objective_value), seconds
    return "impossible" if status == cp_model.INFEASIBLE else "timeout", seconds


def highs(clauses: Clauses, prices: Prices, limit: float) -> tuple[int | str, float]:
    import highspy

    solver = highspy.Highs()
    for option, value in (("output_flag", False), ("mip_rel_gap", 0.0), ("time_limit", limit)):
        solver.setOptionValue(option, value)
    count = len(prices)
    solver.addVars(count, [0] * count, [1] * count)
    costs = [-work if keep > 0 else work for keep, work in prices]
    solver.changeColsCost(count, range(count), costs)
    solver.changeColsIntegrality(count, range(count), [highspy.HighsVarType.kInteger] * count)
    for clause in clauses:
        columns = [abs(number) - 1 for number in clause]
        signs = [1 if number > 0 else -1 for number in clause]
        solver.addRow(1 - signs.count(-1), highspy.kHighsInf, len(clause), columns, signs)
    started = time.perf_counter()
    solver.run()
    seconds = time.perf_counter() - started
    status = solver.getModelStatus()
    if status == highspy.HighsModelStatus.kOptimal:
        offset = sum(work for keep, work in prices if keep > 0)
        return round(solver.getObjectiveValue()) + offset, seconds
    return "impossible" if status == highspy.HighsModelStatus.kInfeasible else "timeout", seconds


if __name__ == "__main__":
    peers = {"cpsat": cpsat, "highs": highs}
    if len(sys.argv) != 4 or sys.argv[1] not in peers:
        sys.exit(__doc__)
    print(*peers[sys.argv[1]](*model(sys.argv[2]), float(sys.argv[3])))

"""Solves one city with a general-purpose solver, as someone without this project would.

usage: peers.py cpsat|highs|uwrmaxsat CITY_OR_OPB SECONDS

Prints "done" or "timeout", the best objective or "impossible" or "none", and the solver's own
seconds: reading and model building are left out. Repeated clauses and redundant spans are dropped
first. Each solver runs in its own process, since the packages carry clashing copies of HiGHS.
"""

import multiprocessing
import os
import sys
import time
from dataclasses import dataclass, field
from pathlib import Path

Clauses = list[list[int]]
# For each street, the literal that leaves it as it is, and its work.
Prices = list[tuple[int, int]]


# Whether the solver finished, its best objective, and its seconds.
Answer = tuple[bool, int | str, float]


@dataclass
class Problem:
    clauses: Clauses
    prices: Prices
    # The work of the first variables, which may add up to the budget at most.
    work: list[int] = field(default_factory=list)
    budget: int = 0


def from_opb(path: str) -> Problem:
    """Our own export: an objective, clauses, and perhaps a budget."""
    lines = Path(path).read_text().splitlines()
    objective, *rows = (line.split() for line in lines if not line.startswith("*"))
    problem = Problem([], [(-at, int(cost)) for at, cost in enumerate(objective[1:-1:2], 1)])
    if "* the budget" in lines:
        row = rows.pop()
        problem.work, problem.budget = [-int(work) for work in row[:-3:2]], -int(row[-2])
    for row in rows:
        terms = zip(row[:-3:2], row[1:-3:2], strict=True)
        problem.clauses.append([int(sign) * int(name[1:]) for sign, name in terms])
    return problem


def from_city(path: str) -> Problem:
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
    return Problem(clauses, prices)


def cpsat(given: Problem, limit: float) -> Answer:
    from ortools.sat.python import cp_model

    problem, clauses, prices = cp_model.CpModel(), given.clauses, given.prices
    variables = [problem.new_bool_var("") for _ in prices]

    def literal(number: int) -> cp_model.LiteralT:
        return variables[number - 1] if number > 0 else ~variables[-number - 1]

    for clause in clauses:
        problem.add_bool_or(map(literal, clause))
    paid = [literal(-keep) for keep, _ in prices]
    if given.work:
        work = cp_model.LinearExpr.weighted_sum(paid[: len(given.work)], given.work)
        problem.add(work <= given.budget)
    problem.minimize(cp_model.LinearExpr.weighted_sum(paid, [work for _, work in prices]))
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = limit
    # With fewer than 8 workers it leaves out its best subsolvers.
    solver.parameters.num_workers = max(8, os.cpu_count() or 1)
    started = time.perf_counter()
    status = solver.solve(problem)
    seconds = time.perf_counter() - started
    if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return status == cp_model.OPTIMAL, round(solver.objective_value), seconds
    return (
        (True, "impossible", seconds) if status == cp_model.INFEASIBLE else (False, "none", seconds)
    )


def highs(given: Problem, limit: float) -> Answer:
    import highspy

    solver, clauses, prices = highspy.Highs(), given.clauses, given.prices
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
    if given.work:
        solver.addRow(0, given.budget, len(given.work), range(len(given.work)), given.work)
    started = time.perf_counter()
    solver.run()
    seconds = time.perf_counter() - started
    status = solver.getModelStatus()
    if status == highspy.HighsModelStatus.kInfeasible:
        return True, "impossible", seconds
    best = solver.getObjectiveValue() + sum(work for keep, work in prices if keep > 0)
    is_done = status == highspy.HighsModelStatus.kOptimal
    return is_done, round(best) if best < highspy.kHighsInf else "none", seconds


def uwrmaxsat(given: Problem, limit: float) -> Answer:
    """It takes no budget, and cannot be interrupted, so it runs in a child."""
    from hermax.incremental import UWrMaxSAT
    from pysat.formula import WCNF

    formula = WCNF()
    formula.extend(given.clauses)
    for keep, work in given.prices:
        if work:
            formula.append([keep], weight=work)
    receiver, sender = multiprocessing.Pipe(duplex=False)

    def solve() -> None:
        solver = UWrMaxSAT(formula=formula)
        started = time.perf_counter()
        best = solver.get_cost() if solver.solve() else "impossible"
        sender.send((True, best, time.perf_counter() - started))

    child = multiprocessing.get_context("fork").Process(target=solve)
    child.start()
    answer: Answer = receiver.recv() if receiver.poll(limit) else (False, "none", limit)
    child.kill()
    return answer


if __name__ == "__main__":
    peers = {"cpsat": cpsat, "highs": highs, "uwrmaxsat": uwrmaxsat}
    if len(sys.argv) != 4 or sys.argv[1] not in peers:
        sys.exit(__doc__)
    read = from_opb if sys.argv[2].endswith(".opb") else from_city
    is_done, best, seconds = peers[sys.argv[1]](read(sys.argv[2]), float(sys.argv[3]))
    print("done" if is_done else "timeout", best, seconds)

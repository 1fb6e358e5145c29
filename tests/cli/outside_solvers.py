"""Runs a solver that comes as a Python package: outside_solvers.py SOLVER MODEL [STYLE]."""

import sys


def highs(model, style):
    import highspy

    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("mip_rel_gap", 0.0)
    assert solver.readModel(model) == highspy.HighsStatus.kOk
    solver.run()
    solver.writeSolution("answer", int(style))
    if solver.getModelStatus() == highspy.HighsModelStatus.kOptimal:
        print(f"objective {round(solver.getObjectiveValue())}")


def rc2(model):
    from pysat.examples.rc2 import RC2
    from pysat.formula import WCNF

    with RC2(WCNF(from_file=model)) as solver:
        literals = solver.compute()
        if literals is None:
            print("s UNSATISFIABLE")
        else:
            print(f"o {solver.cost}\ns OPTIMUM FOUND")
            print("v", "".join(str(int(literal > 0)) for literal in literals))


def scip(model):
    import pyscipopt

    solver = pyscipopt.Model()
    solver.hideOutput()
    solver.readProblem(model)
    solver.optimize()
    solver.writeBestSol("answer")
    print(f"objective {round(solver.getObjVal())}" if solver.getNSols() else solver.getStatus())


{"highs": highs, "rc2": rc2, "scip": scip}[sys.argv[1]](*sys.argv[2:])

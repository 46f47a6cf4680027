"""GLOP, through OR-Tools' pywraplp. The options are `presolve` and those of `GlopParameters`."""

from math import inf

from . import script
from .model import Limit, Model, Number, Options, Reply, bounds, has_crossed_limits, rows

PACKAGE = "ortools"
EXACT = False
COUNT = 20_000

FAILURES = {1: "FEASIBLE", 4: "ABNORMAL", 5: "MODEL_INVALID", 6: "NOT_SOLVED"}


def limits(lower: Limit, upper: Limit) -> tuple[Number, Number]:
    return -inf if lower is None else lower, inf if upper is None else upper


def parameters(options: Options) -> str:
    """The options as the text of a protocol buffer."""
    names = {"presolve": "use_preprocessing"}
    words = {True: "true", False: "false"}
    return " ".join(
        f"{names.get(name, name)}: {words[value] if type(value) is bool else value}"
        for name, value in options.items()
    )


def has_presolve(options: Options) -> bool:
    return bool(options.get("presolve", options.get("use_preprocessing", True)))


def solve(model: Model, options: Options) -> Reply:
    from ortools.linear_solver import pywraplp

    # GLOP takes these for an invalid model.
    if has_crossed_limits(model):
        return {"status": "infeasible"}
    solver = pywraplp.Solver.CreateSolver("GLOP")
    if not solver.SetSolverSpecificParametersAsString(parameters(options)):
        raise ValueError(f"GLOP has no parameters {parameters(options)!r}")
    x = [solver.NumVar(*limits(*pair), "") for pair in bounds(model)]
    for row, lower, upper in rows(model):
        constraint = solver.Constraint(*limits(lower, upper))
        for column, entry in zip(x, row, strict=True):
            constraint.SetCoefficient(column, entry)
    goal = solver.Objective()
    for column, cost in zip(x, model["c"], strict=True):
        goal.SetCoefficient(column, cost)
    goal.SetOffset(model["constant"])
    goal.SetOptimizationDirection(model["sense"] == "max")
    status = solver.Solve()
    if status == solver.OPTIMAL:
        values = [column.solution_value() for column in x]
        return {"status": "optimal", "x": values, "objective": goal.Value()}
    if status == solver.INFEASIBLE and not has_presolve(options):
        return {"status": "infeasible"}
    # pywraplp reports presolve's "infeasible or unbounded" as the first of these, and GLOP's
    # "dual infeasible" as the second.
    if status in (solver.INFEASIBLE, solver.UNBOUNDED):
        return {"status": "infeasible-or-unbounded"}
    return {"status": "gave-up", "signature": FAILURES.get(status, str(status))}


def write(model: Model, options: Options) -> script.Script:
    def terms(owner: str, entries: list[Number]) -> list[str]:
        return [f"{owner}.SetCoefficient(x[{j}], {a})" for j, a in enumerate(entries) if a]

    lines = ['solver = pywraplp.Solver.CreateSolver("GLOP")']
    if options:
        lines.append(f"solver.SetSolverSpecificParametersAsString({parameters(options)!r})")
    all_limits = [limits(*pair) for pair in bounds(model)]
    lines.append(f'x = [solver.NumVar(lower, upper, "") for lower, upper in {all_limits}]')
    for row, lower, upper in rows(model):
        lines += [f"row = solver.Constraint{limits(lower, upper)}", *terms("row", row)]
    lines += [
        "objective = solver.Objective()",
        *terms("objective", model["c"]),
        f"objective.SetOffset({model['constant']})",
        f"objective.Set{model['sense'].title()}imization()",
        "status = solver.Solve()",
        "print(status)",
    ]
    either = "status in (solver.INFEASIBLE, solver.UNBOUNDED)"
    return script.Script(
        imports=["from math import inf", "from ortools.linear_solver import pywraplp"],
        call=lines,
        says={
            "optimal": "status == solver.OPTIMAL",
            "infeasible": either,
            "unbounded": either if has_presolve(options) else "status == solver.UNBOUNDED",
        },
        x="[column.solution_value() for column in x]",
        objective="objective.Value()",
    )

"""HiGHS, through highspy. The options are HiGHS's own."""

from math import inf
from typing import Any

from . import script
from .model import Limit, Model, Number, Options, Reply

PACKAGE = "highspy"
EXACT = False
COUNT = 20_000

STATUSES = {
    "kOptimal": "optimal",
    "kInfeasible": "infeasible",
    "kUnbounded": "unbounded",
    "kUnboundedOrInfeasible": "infeasible-or-unbounded",
}


def fields(model: Model) -> dict[str, Any]:
    """The fields of a `HighsLp`, but for its sense and its matrix."""

    def limits(values: list[Limit], missing: float) -> list[Number]:
        return [missing if value is None else value for value in values]

    return {
        "num_col_": len(model["c"]),
        "num_row_": len(model["a"]),
        "offset_": model["constant"],
        "col_cost_": model["c"],
        "col_lower_": limits(model["lower"], -inf),
        "col_upper_": limits(model["upper"], inf),
        "row_lower_": limits(model["row_lower"], -inf),
        "row_upper_": limits(model["row_upper"], inf),
    }


def matrix(model: Model) -> dict[str, Any]:
    """The nonzeros, column by column."""
    start, index, value = [0], [], []
    for j in range(len(model["c"])):
        for i, row in enumerate(model["a"]):
            if row[j]:
                index.append(i)
                value.append(row[j])
        start.append(len(index))
    return {"start_": start, "index_": index, "value_": value}


def settings(options: Options) -> Options:
    """HiGHS spells these switches as words."""
    words = {True: "on", False: "off"}
    worded = {"presolve", "parallel", "run_crossover"}
    return {
        name: words.get(value, value) if name in worded else value
        for name, value in options.items()
    }


def solve(model: Model, options: Options) -> Reply:
    import highspy

    highs = highspy.Highs()
    for name, value in ({"output_flag": False} | settings(options)).items():
        if highs.setOptionValue(name, value) != highspy.HighsStatus.kOk:
            raise ValueError(f"HiGHS has no option {name} with the value {value!r}")
    lp = highspy.HighsLp()
    for name, value in fields(model).items():
        setattr(lp, name, value)
    for name, value in matrix(model).items():
        setattr(lp.a_matrix_, name, value)
    if model["sense"] == "max":
        lp.sense_ = highspy.ObjSense.kMaximize
    highs.passModel(lp)
    highs.run()
    name = highs.getModelStatus().name
    if name not in STATUSES:
        return {"status": "gave-up", "signature": name}
    if name != "kOptimal":
        return {"status": STATUSES[name]}
    x = highs.getSolution().col_value
    return {"status": "optimal", "x": x, "objective": highs.getInfo().objective_function_value}


def write(model: Model, options: Options) -> script.Script:
    def says(*names: str) -> str:
        return " or ".join(f"status == highspy.HighsModelStatus.{name}" for name in names)

    sense = ["lp.sense_ = highspy.ObjSense.kMaximize"] if model["sense"] == "max" else []
    return script.Script(
        imports=["from math import inf", "import highspy"],
        call=[
            "lp = highspy.HighsLp()",
            *sense,
            *(f"lp.{name} = {value}" for name, value in fields(model).items()),
            *(f"lp.a_matrix_.{name} = {value}" for name, value in matrix(model).items()),
            "highs = highspy.Highs()",
            *(f"highs.setOptionValue{pair!r}" for pair in settings(options).items()),
            "highs.passModel(lp)",
            "highs.run()",
            "status = highs.getModelStatus()",
            "print(status, highs.getSolution().col_value)",
        ],
        says={
            "optimal": says("kOptimal"),
            "infeasible": says("kInfeasible", "kUnboundedOrInfeasible"),
            "unbounded": says("kUnbounded", "kUnboundedOrInfeasible"),
        },
        x="highs.getSolution().col_value",
        objective="highs.getInfo().objective_function_value",
    )

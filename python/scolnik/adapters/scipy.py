"""`scipy.optimize.linprog`, by the option `method`. Other options go into its `options`."""

import warnings
from typing import Any

from . import linprog, script
from .model import Model, Options, Reply

PACKAGE = "scipy"
EXACT = False
COUNT = 5_000

# Their "unbounded" is documented as "unbounded if feasible".
LEGACY_METHODS = {"simplex", "revised simplex", "interior-point"}


def arguments(model: Model, options: Options) -> dict[str, Any]:
    given = linprog.arguments(model)
    others = dict(options)
    if "method" in others:
        given["method"] = others.pop("method")
    if others:
        given["options"] = others
    return given


def solve(model: Model, options: Options) -> Reply:
    from scipy import optimize

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        warnings.filterwarnings("error", "Unrecognized options|Unknown solver options|Option ")
        reply = linprog.reply(model, optimize.linprog(**arguments(model, options)))
    if reply["status"] == "unbounded" and options.get("method") in LEGACY_METHODS:
        reply["status"] = "infeasible-or-unbounded"
    return reply


def write(model: Model, options: Options) -> script.Script:
    either = f"{linprog.EITHER!r} in result.message"
    if options.get("method") in LEGACY_METHODS:
        either = "result.status == 3"
    return script.Script(
        imports=["from scipy.optimize import linprog"],
        call=[
            *script.call("result = linprog", arguments(model, options)),
            "print(result.status, result.message, result.x)",
        ],
        says={
            "optimal": "result.status == 0",
            "infeasible": f"result.status == 2 or {either}",
            "unbounded": f"result.status == 3 or {linprog.EITHER!r} in result.message",
        },
        x="result.x",
        objective=script.objective(model, "result.fun"),
    )

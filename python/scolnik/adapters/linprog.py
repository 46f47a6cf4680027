"""Any function with the signature and the statuses of `scipy.optimize.linprog`."""

from collections.abc import Mapping
from typing import Any

from .model import Model, Reply, bounds, costs, inequalities, objective

STATUSES = {0: "optimal", 2: "infeasible", 3: "unbounded"}

# How scipy words status 4 when HiGHS cannot tell the two apart.
EITHER = "unbounded or infeasible"


def arguments(model: Model) -> dict[str, Any]:
    """The arguments that differ from their defaults."""
    rows = inequalities(model)
    given: dict[str, Any] = {"c": costs(model)}
    if rows.a_ub:
        given.update(A_ub=rows.a_ub, b_ub=rows.b_ub)
    if rows.a_eq:
        given.update(A_eq=rows.a_eq, b_eq=rows.b_eq)
    if any(pair != (0, None) for pair in bounds(model)):
        given.update(bounds=bounds(model))
    return given


def reply(model: Model, result: Any) -> Reply:  # noqa: ANN401
    """The reply for a result with `status` and `x`, and perhaps `fun` and `message`."""

    def field(name: str) -> Any:  # noqa: ANN401
        return result.get(name) if isinstance(result, Mapping) else getattr(result, name, None)

    code = field("status")
    if code is None:
        raise TypeError(f"linprog's result has a status, and this {type(result).__name__} has none")
    message = str(field("message") or "")
    status = STATUSES.get(code, "gave-up")
    if status == "optimal":
        cost = field("fun")
        value = None if cost is None else objective(model, cost)
        return {"status": status, "x": field("x"), "objective": value}
    if EITHER in message:
        status = "infeasible-or-unbounded"
    # HiGHS refused the numbers. scipy gives that the code of "infeasible".
    if "Model error" in message:
        status = "gave-up"
    signature = f"status {code}" if status == "gave-up" else None
    return {"status": status, "detail": message, "signature": signature}

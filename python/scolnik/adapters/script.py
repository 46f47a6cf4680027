"""A solver's call, written out as the Python that its maintainer would write."""

from fractions import Fraction
from typing import NamedTuple

from .model import Model


class Script(NamedTuple):
    """Source text. All but the first two are expressions, to be used after `call`."""

    imports: list[str]
    call: list[str]
    # For each true status, the test that the solver has given a right one.
    says: dict[str, str]
    x: str
    objective: str


def literal(value: object, fraction: str = "Fraction") -> str:
    """As `repr`, with `inf` for an infinity and a call of `fraction` for each Fraction."""
    if isinstance(value, Fraction):
        return f"{fraction}({value.numerator}, {value.denominator})"
    if isinstance(value, list | tuple):
        items = ", ".join(literal(item, fraction) for item in value)
        return f"[{items}]" if isinstance(value, list) else f"({items})"
    return repr(value)


def call(start: str, arguments: dict[str, object], fraction: str = "Fraction") -> list[str]:
    """The lines of `start(...)`, with a keyword argument on each."""
    lines = [f"    {name}={literal(value, fraction)}," for name, value in arguments.items()]
    return [f"{start}(", *lines, ")"]


def objective(model: Model, cost: str, fraction: str = "Fraction") -> str:
    """The model's own objective, where the solver was asked to minimise and came to `cost`."""
    signed = f"-{cost}" if model["sense"] == "max" else cost
    return f"{signed} + {literal(model['constant'], fraction)}" if model["constant"] else signed

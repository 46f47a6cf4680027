"""The adapters by name."""

import importlib.metadata
from typing import Protocol

from . import cvxopt, glop, glpk, highspy, scipy, sympy
from .model import Model, Options, Reply
from .script import Script


class Adapter(Protocol):
    """A module that speaks for one solver. It imports the solver only to solve."""

    # The name to give to pip.
    PACKAGE: str
    # Whether the solver takes fractions.
    EXACT: bool
    # The models of a search by default, which takes it well under a minute.
    COUNT: int

    def solve(self, model: Model, options: Options) -> Reply: ...

    def write(self, model: Model, options: Options) -> Script: ...


# Each name stands for an adapter and some of its options.
SOLVERS: dict[str, tuple[Adapter, Options]] = {
    "scipy": (scipy, {}),
    "scipy-highs-ds": (scipy, {"method": "highs-ds"}),
    "scipy-highs-ipm": (scipy, {"method": "highs-ipm"}),
    "scipy-simplex": (scipy, {"method": "simplex"}),
    "scipy-revised-simplex": (scipy, {"method": "revised simplex"}),
    "scipy-interior-point": (scipy, {"method": "interior-point"}),
    "sympy": (sympy, {}),
    "highspy": (highspy, {}),
    "glpk": (glpk, {}),
    "glop": (glop, {}),
    "cvxopt": (cvxopt, {}),
}


def find(name: str, options: Options) -> tuple[Adapter, Options]:
    """The adapter of `name`, and all of its options."""
    if name not in SOLVERS:
        raise LookupError(f"there is no solver {name!r}; the solvers are {', '.join(SOLVERS)}")
    adapter, implied = SOLVERS[name]
    return adapter, implied | options


def installed_version(adapter: Adapter) -> str | None:
    try:
        return importlib.metadata.version(adapter.PACKAGE)
    except importlib.metadata.PackageNotFoundError:
        return None

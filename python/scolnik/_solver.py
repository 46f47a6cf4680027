"""From a solver, as the user gives it, to the flags that have the engine test it."""

import contextlib
import importlib.machinery
import io
import marshal
import pickle
import shlex
import subprocess
import sys
import tempfile
import types
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import cloudpickle

from ._binary import ScolnikError
from .adapters import linprog
from .adapters.model import Model, Reply, bounds

Function = Callable[[Model], Reply]
Solver = str | Function | None

SECONDS_TO_LOAD = 120


@dataclass
class Linprog:
    func: Callable[..., Any]
    keywords: dict[str, Any]

    def __call__(self, model: Model) -> Reply:
        given = dict.fromkeys(["A_ub", "b_ub", "A_eq", "b_eq"])
        given |= linprog.arguments(model) | {"bounds": bounds(model)}
        return linprog.reply(model, self.func(given.pop("c"), **given, **self.keywords))


def from_linprog(function: Callable[..., Any], /, **keywords: Any) -> Function:
    """A solver that calls `function` as one would call `scipy.optimize.linprog`.

    It gets `c`, `A_ub`, `b_ub`, `A_eq`, `b_eq`, `bounds` and `keywords`. Its result needs scipy's
    `status` and `x`, as attributes or keys.
    """
    return Linprog(function, keywords)


def innermost(function: object) -> object:
    """The function inside each `functools.partial` and each `Linprog`."""
    while hasattr(function, "func"):
        function = function.func
    return function


class Pickler(cloudpickle.Pickler):  # type: ignore[misc]
    """It keeps the name of a function's file, which tracebacks and signatures need."""

    def reducer_override(self, value: object) -> object:
        if isinstance(value, types.CodeType):
            return marshal.loads, (marshal.dumps(value),)
        return super().reducer_override(value)


def dumps(function: Function) -> bytes:
    with io.BytesIO() as file:
        Pickler(file).dump(function)
        return file.getvalue()


def pickled(function: Function) -> bytes:
    """A function of a script or a notebook goes whole, and so does one of any other module that a
    child could not import. The others go by name."""
    name = getattr(innermost(function), "__module__", None) or ""
    module = sys.modules.get(name)
    if module and not importlib.machinery.PathFinder.find_spec(name.partition(".")[0]):
        cloudpickle.register_pickle_by_value(module)
        try:
            with contextlib.suppress(pickle.PicklingError, TypeError):
                return dumps(function)
        finally:
            cloudpickle.unregister_pickle_by_value(module)
    try:
        return dumps(function)
    except (pickle.PicklingError, TypeError) as error:
        raise ScolnikError(
            f"the solver cannot be sent to a child process: {error}. Create such objects inside it"
        ) from error


@contextlib.contextmanager
def flags_for(solver: Solver, keywords: dict[str, Any]) -> Iterator[dict[str, Any]]:
    """`keywords`, with those that choose `solver`."""
    keywords = dict(keywords)
    exact = keywords.pop("exact", False)
    if solver is None:
        yield keywords
    elif solver == "microlp":
        yield {"algorithm": solver, "form": "general"} | keywords
    elif isinstance(solver, str):
        yield {"solver": solver} | keywords
    elif callable(solver):
        with tempfile.TemporaryDirectory(prefix="scolnik-") as folder:
            path = Path(folder) / "solver"
            path.write_bytes(pickle.dumps((sys.path, exact, pickled(solver))))
            words = [sys.executable, "-B", str(Path(__file__).with_name("_child.py")), str(path)]
            require_loads(words)
            inner = innermost(solver)
            name = getattr(inner, "__qualname__", type(inner).__qualname__)
            ours = {"algorithm_command": shlex.join(words), "function_name": name}
            yield {"form": "general"} | ours | keywords
    else:
        raise TypeError(f"a solver is a name or a function, not {type(solver).__name__}")


def require_loads(words: list[str]) -> None:
    """A solver that does not load has not failed on any model, and must not be said to."""
    loading = subprocess.run(
        words, input="", capture_output=True, errors="replace", timeout=SECONDS_TO_LOAD
    )
    if loading.returncode != 0:
        raise ScolnikError(f"the solver does not load in a child process:\n{loading.stderr}")

"""Answering the engine's models, one line each."""

import json
import numbers
import os
import sys
import traceback
from collections.abc import Callable, Mapping
from decimal import Decimal
from typing import Any, TextIO

from .model import Model, Reply, read

Solver = Callable[[Model], Reply]


def take_pipes() -> tuple[TextIO, TextIO]:
    """The engine's two pipes, which nothing else in the process can reach from then on.

    What a solver prints, from Python or from C, goes to standard error.
    """
    models = os.fdopen(os.dup(0), encoding="utf-8")
    replies = os.fdopen(os.dup(1), "w", encoding="utf-8")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    return models, replies


def serve(pipes: tuple[TextIO, TextIO], solver: Solver, exact: bool) -> None:
    models, replies = pipes
    for line in models:
        try:
            reply = encode(solver(read(line, exact)))
        except MemoryError:
            raise  # The process is past use, and the engine starts another.
        except (Exception, SystemExit) as error:
            reply = json.dumps(crash(error))
        print(reply, file=replies, flush=True)
    # A library's exit handlers may hang, and there is nothing left to save.
    sys.stdout.flush()
    os._exit(0)


def crash(error: BaseException) -> Reply:
    """The engine takes the signature from the last frame of the traceback."""
    frames = error.__traceback__.tb_next if error.__traceback__ else None
    return {
        "status": "crashed",
        "message": f"it raised {type(error).__name__}: {str(error)[:300]}",
        "detail": "".join(traceback.format_exception(type(error), error, frames)),
    }


def encode(reply: object) -> str:
    if not isinstance(reply, Mapping):
        kind = type(reply).__name__
        raise TypeError(f'a solver returns a dict such as {{"status": "infeasible"}}, not {kind}')
    return json.dumps(dict(reply), default=plain)


def plain(value: object) -> object:
    """What JSON can hold of `value`. A fraction becomes a string, which is read exactly."""
    if hasattr(value, "tolist"):
        as_python: Any = value.tolist()
        # A long double stays one.
        return float(as_python) if hasattr(as_python, "tolist") else as_python
    if isinstance(value, numbers.Integral):
        return int(value)
    if isinstance(value, numbers.Rational):
        return f"{value.numerator}/{value.denominator}"
    if isinstance(value, Decimal) or hasattr(value, "__float__"):
        return float(value)
    if hasattr(value, "__iter__") and not isinstance(value, bytes):
        return list(value)
    return str(value)

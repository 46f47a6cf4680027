"""What the binary asks of Python. The arguments are a command and one JSON value."""

import contextlib
import faulthandler
import json
import os
import sys
from typing import Any

from . import protocol, registry, reproducer
from .model import read

# A model that every solver can solve, for trying the installation and the options.
PROBE = '{"c": [1, 1], "a": [[1, 2]], "row_lower": [1], "row_upper": [null]}'
SECONDS_FOR_THE_PROBE = 120
BYTES_FOR_THE_PROBE = 4 << 30


def listing() -> list[dict[str, Any]]:
    return [
        {"name": name, "package": adapter.PACKAGE, "version": registry.installed_version(adapter)}
        for name, (adapter, _) in registry.SOLVERS.items()
    ]


def cap_this_process() -> None:
    faulthandler.dump_traceback_later(SECONDS_FOR_THE_PROBE, exit=True)
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    if sys.platform == "linux":
        import resource

        with contextlib.suppress(ValueError):  # The cap is lower already.
            resource.setrlimit(resource.RLIMIT_DATA, (BYTES_FOR_THE_PROBE, BYTES_FOR_THE_PROBE))


def describe(solver: dict[str, Any]) -> dict[str, Any]:
    """The solver with its package and version, once it has been seen to run."""
    try:
        adapter, options = registry.find(solver["name"], solver["options"])
    except LookupError as error:
        sys.exit(str(error))
    version = registry.installed_version(adapter)
    if version is None:
        sys.exit(
            f"{adapter.PACKAGE} is not installed for {sys.executable}. "
            f"Run: {sys.executable} -m pip install {adapter.PACKAGE}"
        )
    cap_this_process()
    try:
        adapter.solve(read(PROBE, adapter.EXACT), options)
    except Exception as error:
        what = "refuses these options" if solver["options"] else "is installed but does not run"
        sys.exit(f"{adapter.PACKAGE} {version} {what}: {type(error).__name__}: {error}")
    return solver | {"package": adapter.PACKAGE, "version": version, "count": adapter.COUNT}


def serve(pipes: tuple[Any, Any], solver: dict[str, Any]) -> None:
    adapter, options = registry.find(solver["name"], solver["options"])
    # The imports belong to the start, and not to the time for the first model.
    adapter.solve(read(PROBE, adapter.EXACT), options)
    protocol.serve(pipes, lambda model: adapter.solve(model, options), adapter.EXACT)


def main(command: str, argument: str = "null") -> None:
    pipes = requests, results = protocol.take_pipes()
    if command == "serve":
        serve(pipes, json.loads(argument))
    elif command == "list":
        json.dump(listing(), results)
    elif command == "describe":
        json.dump(describe(json.loads(argument)), results)
    elif command == "reproduce":
        json.dump([reproducer.write(json.loads(line), line) for line in list(requests)], results)
    results.flush()

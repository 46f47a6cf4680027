#!/usr/bin/env python3
"""The protocol for a solver that reads MPS files, here COIN-OR's `clp`.

scolnik search --form general --algorithm-command 'python3 examples/clp_solver.py'
"""

import json
import struct
import subprocess
import sys
import tempfile
from fractions import Fraction
from pathlib import Path
from typing import Any

Model = dict[str, Any]


def number(entry: float | str) -> float:
    """An entry is a number, or a string such as "1/3"."""
    return float(Fraction(entry))


def mps(model: Model) -> str:
    """The model as a minimum, without its constant and its free rows."""
    sign = -1 if model["sense"] == "max" else 1
    limits = enumerate(zip(model["row_lower"], model["row_upper"], strict=True))
    rows = {i: pair for i, pair in limits if pair != (None, None)}
    lines = ["NAME model FREE", "ROWS", " N cost"]
    for i, (lower, upper) in rows.items():
        lines.append(f" {'E' if lower == upper else 'L' if lower is None else 'G'} r{i}")
    lines.append("COLUMNS")
    for j, cost in enumerate(model["c"]):
        lines.append(f" x{j} cost {sign * number(cost)}")
        lines += [f" x{j} r{i} {number(model['a'][i][j])}" for i in rows if model["a"][i][j]]
    lines.append("RHS")
    lines += [f" rhs r{i} {number(up if low is None else low)}" for i, (low, up) in rows.items()]
    lines.append("RANGES")
    for i, (lower, upper) in rows.items():
        if None not in (lower, upper) and lower != upper:
            lines.append(f" range r{i} {float(Fraction(str(upper)) - Fraction(str(lower)))}")
    lines.append("BOUNDS")
    for j, (lower, upper) in enumerate(zip(model["lower"], model["upper"], strict=True)):
        lines.append(f" MI bound x{j}" if lower is None else f" LO bound x{j} {number(lower)}")
        lines += [] if upper is None else [f" UP bound x{j} {number(upper)}"]
    return "\n".join([*lines, "ENDATA", ""])


def answer(model: Model, folder: Path) -> dict[str, object]:
    (folder / "model.mps").write_text(mps(model))
    command = ["clp", "model.mps", "-solve", "-solution", "text", "-saveSolution", "doubles"]
    (folder / "text").unlink(missing_ok=True)
    subprocess.run(command, cwd=folder, check=True, stdin=subprocess.DEVNULL, stdout=sys.stderr)
    status = (folder / "text").read_text().split()[0].lower()
    if status == "infeasible":
        return {"status": "infeasible"}
    if status == "unbounded":  # CLP says that of any model whose dual is infeasible.
        return {"status": "infeasible-or-unbounded"}
    if status != "optimal":
        return {"status": "gave-up", "signature": status}
    # The text has too few digits. After the shape, the objective and two values for each row, the
    # other file has x in full.
    doubles = (folder / "doubles").read_bytes()
    m, n = struct.unpack_from("ii", doubles)
    return {"status": "optimal", "x": struct.unpack_from(f"{n}d", doubles, 16 + 16 * m)}


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        for line in sys.stdin:
            print(json.dumps(answer(json.loads(line), Path(folder))), flush=True)


if __name__ == "__main__":
    main()

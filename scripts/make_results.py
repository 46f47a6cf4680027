#!/usr/bin/env python3
"""Regenerate results/ from configs/, or with --check confirm that it is current.

The prose of results/README.md is left as it is. Each table in it stands between two comments
that name it, and is rewritten here.
"""

from __future__ import annotations

import argparse
import csv
import io
import json
import math
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import matplotlib
from matplotlib.figure import Figure

ROOT = Path(__file__).resolve().parent.parent
CLASSES = ["ordering", "theorem-4", "criterion-c", "degeneracy"]
NO_OPTIMUM = ["rank-deficient", "infeasible", "unbounded"]
BOXES = [(2, 3, 1), (2, 3, 2), (3, 4, 1), (3, 5, 1), (3, 6, 1)]
REPORTS_EXAMPLE = {"ordering": "impossible-ordering", "degeneracy": "degenerate"}

Record = dict[str, Any]


@dataclass
class Results:
    binary: str
    scratch: Path
    files: dict[str, str] = field(default_factory=dict)
    tables: dict[str, str] = field(default_factory=dict)
    campaigns: int = 0

    def run(self, *arguments: object) -> str:
        command = [self.binary, *map(str, arguments)]
        return subprocess.run(command, check=True, stdout=subprocess.PIPE, encoding="utf-8").stdout

    def campaign(self, *arguments: object) -> tuple[Record, list[Record]]:
        """The summary and the catalog of a new campaign."""
        self.campaigns += 1
        out = self.scratch / str(self.campaigns)
        summary = json.loads(self.run(*arguments, "--json", "--out", out))
        return summary, records((out / "catalog.jsonl").read_text(encoding="utf-8"))

    def table(self, name: str, head: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
        lines = [head, ["---"] * len(head), *rows]
        self.tables[name] = "".join(f"| {' | '.join(map(str, line))} |\n" for line in lines)

    def save_records(self, name: str, rows: Iterable[Record]) -> None:
        self.files[name] = "".join(json.dumps(row, separators=(",", ":")) + "\n" for row in rows)

    def save_csv(self, name: str, rows: Sequence[Record]) -> None:
        text = io.StringIO()
        writer = csv.DictWriter(text, list(rows[0]), lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)
        self.files[name] = text.getvalue()


def records(text: str) -> list[Record]:
    return [json.loads(line) for line in text.splitlines()]


def config(name: str) -> Path:
    return ROOT / "configs" / f"{name}.toml"


def size(record: Record) -> tuple[int, int, int, int]:
    entries = [abs(x) for row in [*record["a"], record["b"], record["c"]] for x in row]
    return len(record["b"]), len(record["c"]), max(entries), sum(entries)


def shown(record: Record) -> str:
    a = "; ".join(" ".join(map(str, row)) for row in record["a"])
    b, c = (" ".join(map(str, record[key])) for key in "bc")
    return f"`A = [{a}]`, `b = [{b}]`, `c = [{c}]`"


def success(cell: Record) -> Record:
    """The share solved among the problems with an optimum, and Wilson's 95% interval."""
    solved, z = cell["counts"]["solved"], 1.959964
    total = sum(count for name, count in cell["counts"].items() if name not in NO_OPTIMUM)
    centre, spread = solved + z * z / 2, z * math.sqrt(solved * (1 - solved / total) + z * z / 4)
    low, high = (max(0, centre + sign * spread) / (total + z * z) for sign in (-1, 1))
    shares = {"share": solved / total, "low": low if solved else 0.0, "high": high}
    return {
        **{key: cell[key] for key in ("family", "rows", "cols")},
        **{"with_optimum": total, "solved": solved},
        **{key: float(f"{value:.4g}") for key, value in shares.items()},
    }


def rate(row: Record) -> str:
    if row["solved"] == row["with_optimum"]:
        return f"all {row['solved']:,}"
    share, low, high = (f"{100 * row[key]:.3g}" for key in ("share", "low", "high"))
    return f"{share}% ({low} to {high})"


def census(results: Results) -> None:
    boxes = [
        results.campaign("census", "--rows", m, "--cols", n, "--height", h)[0] for m, n, h in BOXES
    ]
    keys = ["rows", "cols", "height", "counts", "generic_counts"]
    results.save_records("census.jsonl", ({key: box[key] for key in keys} for box in boxes))
    rows = [[name, *(f"{box['counts'][name]:,}" for box in boxes)] for name in boxes[0]["counts"]]
    rows.append(["all", *(f"{box['examined']:,}" for box in boxes)])
    results.table("census", ["verdict", *(f"{m} × {n}, height {h}" for m, n, h in BOXES)], rows)

    report = records((ROOT / "fixtures" / "report.jsonl").read_text(encoding="utf-8"))
    least, rows = {}, []
    for verdict in CLASSES:
        example = next(r for r in report if r["name"] == REPORTS_EXAMPLE.get(verdict, verdict))
        rows.append([f"**{verdict}**", "the report's", size(example), shown(example)])
        for key, label in [("smallest", "least"), ("smallest_generic", "least generic")]:
            if found := [box[key][verdict] for box in boxes if verdict in box[key]]:
                entry = min(found, key=size)
                problem = "the same" if entry["id"] in least else shown(entry)
                rows.append(["", label, size(entry), problem])
                least[entry["id"]] = entry
    results.save_records("minimal.jsonl", least.values())
    results.table("minimal", ["class", "example", "size", "problem"], rows)


def success_rates(results: Results) -> None:
    uniform, special = (
        [success(cell) for cell in results.campaign("search", config(name))[0]["populations"]]
        for name in ("success-uniform", "success-special-case")
    )
    results.save_csv("success.csv", uniform + special)
    pairs = zip(uniform, special, strict=True)
    rows = ([f"{u['rows']} × {u['cols']}", rate(u), rate(s)] for u, s in pairs)
    results.table("success", ["shape", "uniform", "special case"], rows)
    results.files["success.svg"] = plot(uniform, special)


def plot(uniform: list[Record], special: list[Record]) -> str:
    figure = Figure(figsize=(7, 3.6), layout="constrained")
    axes = figure.subplots()
    for rows, label, colour, style in [
        (special, "inside the special case that Scolnik claimed", "#b8470b", "s--"),
        (uniform, "all uniform problems with an optimum", "#0a62b0", "o-"),
    ]:
        seen = [row for row in rows if row["solved"]]
        m, share, low, high = ([r[key] for r in seen] for key in ("rows", "share", "low", "high"))
        axes.plot(m, share, style, color=colour, label=label)
        axes.vlines(m, low, high, color=colour)
        for row in rows:
            if not row["solved"]:
                axes.plot(row["rows"], row["high"], "v", color=colour, fillstyle="none")
    axes.set_yscale("log")
    axes.set_yticks(
        [10.0**-k for k in range(7)], ["all", *(f"1 in {10**k:,}" for k in range(1, 7))]
    )
    axes.set_xticks([r["rows"] for r in uniform], [f"{r['rows']} × {r['cols']}" for r in uniform])
    axes.set_title("Problems that Scolnik's algorithm solves, with 95% intervals", loc="left")
    axes.minorticks_off()
    axes.grid(axis="y", color="#dddddd")
    axes.spines[["top", "right"]].set_visible(False)
    axes.legend(frameon=False, loc="lower left")
    text = io.StringIO()
    with matplotlib.rc_context({"svg.hashsalt": "scolnik"}):
        figure.savefig(text, format="svg", metadata={"Date": None, "Creator": None})
    return text.getvalue()


def repairs(results: Results) -> None:
    rates: list[Record] = []
    entries, rate_rows, example_rows = [], [], []
    for algorithm in records(results.run("algorithms", "--json")):
        name = algorithm["name"]
        if name != "bland" and "degeneracy" not in algorithm["verdicts"]:
            continue  # It is neither a repair nor their control.
        summary, catalog = results.campaign("search", config("repairs"), "--algorithm", name)
        cells = [success(cell) for cell in summary["populations"]]
        rates += ({"algorithm": name, **cell} for cell in cells)
        rate_rows.append([f"`{name}`", *map(rate, cells)])
        if catalog and all(algorithm["symmetries"].values()):
            box = ["--rows", 2, "--cols", 3, "--height", 1]
            catalog = results.campaign("census", *box, "--algorithm", name)[1]
        inside = [entry for entry in catalog if entry["verdict"] != "no-facet"]
        for label, kin in [("any", inside), ("generic", [e for e in inside if e["generic"]])]:
            if kin:
                entries.append(entry := min(kin, key=size))
                example_rows.append(
                    [f"`{name}`", label, entry["verdict"], size(entry), shown(entry)]
                )
    results.save_csv("repairs.csv", rates)
    results.save_records("repairs.jsonl", entries)
    head = [f"{cell['family']} {cell['rows']} × {cell['cols']}" for cell in cells]
    results.table("repairs", ["algorithm", *head], rate_rows)
    results.table("refuted", ["algorithm", "among", "verdict", "size", "problem"], example_rows)


def experiments(results: Results) -> None:
    pairs = records(results.run("sensitivity", config("sensitivity"), "--json"))
    results.save_records("sensitivity.jsonl", pairs)
    label = {"before": "start with", "after": "then {change}"}
    rows = [[label[r["side"]].format(**r), shown(r), r["verdict"]] for r in pairs]
    results.table("sensitivity", ["", "problem", "verdict"], rows)

    least = records(results.run("addendum", "--json"))
    results.save_records("addendum.jsonl", least)
    rows = [[r["verdict"], r["least"], size(r), shown(r)] for r in least]
    results.table("addendum", ["verdict", "among", "size", "problem"], rows)


def catalog(results: Results) -> None:
    summary, entries = results.campaign("search", config("tour"))
    results.save_records("catalog.jsonl", entries)
    export = ["export", summary["out"], "--format", "html", "--out", "-"]
    results.files["catalog.html"] = results.run(*export)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--check", action="store_true", help="write nothing; fail if out of date")
    parser.add_argument("--scolnik", default="scolnik", metavar="PATH", help="the binary")
    options, directory = parser.parse_args(), ROOT / "results"
    with tempfile.TemporaryDirectory() as scratch:
        results = Results(options.scolnik, Path(scratch))
        try:
            for part in (census, success_rates, repairs, experiments, catalog):
                part(results)
        except (OSError, subprocess.CalledProcessError) as error:
            print(f"error: {error}", file=sys.stderr)
            return 2
    results.files["README.md"] = re.sub(
        r"(<!-- table (\w+) -->\n).*?(<!-- end -->)",
        lambda match: match[1] + results.tables[match[2]] + match[3],
        (directory / "README.md").read_text(encoding="utf-8"),
        flags=re.DOTALL,
    )
    fresh = {directory / name: text.encode() for name, text in results.files.items()}
    stale = [path for path, data in fresh.items() if not path.exists() or path.read_bytes() != data]
    for path in stale:
        print(f"{path.relative_to(ROOT)} {'is out of date' if options.check else 'was rewritten'}")
        if not options.check:
            path.write_bytes(fresh[path])
    print(f"{len(fresh) - len(stale)} of {len(fresh)} files of results/ were current")
    return 1 if stale and options.check else 0


if __name__ == "__main__":
    sys.exit(main())

#!/usr/bin/env python3
"""Regenerate the tables and the records of results/norms.md and results/pivots.md."""

import argparse
import json
import subprocess
import tempfile
from collections import Counter
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[1]
RESULTS = ROOT / "results"

DRAWN = "--shapes 2x4,3x6,4x8,5x10 --family feasible,special-case --count 24000"
BOXES = ["--shapes 2x3 --height 2", "--shapes 3x4 --height 1"]
RULES = ["dantzig", "dantzig-largest-pivot"]
PATHS = [(3, 6, 500_000), (4, 8, 300_000)]

Record = dict[str, Any]


def scolnik(arguments: str, given: str = "") -> list[Record]:
    command = ["scolnik", *arguments.split()]
    ran = subprocess.run(command, input=given, check=True, stdout=subprocess.PIPE, text=True)
    return [json.loads(line) for line in ran.stdout.splitlines()]


def lines(records: list[Record]) -> str:
    return "".join(json.dumps(record, separators=(",", ":")) + "\n" for record in records)


def matrix(rows: list[list[object]]) -> str:
    return "[" + "; ".join(" ".join(map(str, row)) for row in rows) + "]"


def shown(record: Record) -> str:
    return (
        f"`A = {matrix(record['a'])}`, `b = {matrix([record['b']])}`, `c = {matrix([record['c']])}`"
    )


def fill(page: str, name: str, head: list[str], rows: list[list[object]]) -> None:
    """Replaces the table `name` of `page`."""
    every: list[list[Any]] = [head, ["---"] * len(head), *rows]
    table = "".join(f"| {' | '.join(map(str, row))} |\n" for row in every)
    text = (RESULTS / page).read_text(encoding="utf-8")
    before, start, rest = text.partition(f"<!-- table {name} -->\n")
    after = rest[rest.index("<!-- end -->") :]
    (RESULTS / page).write_text(before + start + table + after, encoding="utf-8")


def count_fates(name: str, runs: list[str], source: str | None = None) -> None:
    fates = ["rescued", "impossible", "unknown"]
    totals: dict[tuple[str, bool, bool], Counter[str]] = {}
    for row in (row for flags in runs for row in scolnik(f"norms --json {flags}")):
        key = (source or row["source"], row["generic"], row["facet"])
        totals.setdefault(key, Counter()).update({fate: row[fate] for fate in fates})
    words = {True: "yes", False: "no"}
    rows: list[list[object]] = [
        [of, words[generic], words[facet], *(f"{total[fate]:,}" for fate in fates)]
        for (of, generic, facet), total in sorted(totals.items())
    ]
    fill("norms.md", name, ["failures of", "generic", "facet chain", *fates], rows)


def drawn() -> None:
    count_fates("drawn", [DRAWN], "the draws")


def boxes() -> None:
    count_fates("boxes", [f"{box} --census" for box in BOXES])


def examples() -> None:
    given = (ROOT / "fixtures" / "report.jsonl").read_text(encoding="utf-8")
    rescued = scolnik("rescue --json -", given)
    verdicts = [record["verdict"] for record in scolnik("check --json -", given)]
    rows = [[r["name"], v, f"`{matrix(r['q'])}`"] for r, v in zip(rescued, verdicts, strict=True)]
    fill("norms.md", "report", ["example", "with Q = I", "solved under Q"], rows)
    least = (RESULTS / "minimal.jsonl").read_text(encoding="utf-8")
    (RESULTS / "norms.jsonl").write_text(lines(rescued + scolnik("rescue --json -", least)))


def pivots() -> None:
    entries: list[Record] = []
    rows: list[list[object]] = []
    for rule in RULES:
        if scolnik(f"cycles --json --algorithm {rule} --height 2"):
            raise SystemExit(f"{rule} cycles at height 2, so the page is wrong")
        least = scolnik(f"cycles --json --algorithm {rule} --height 3 --weight 20")
        numbers = [abs(x) for row in [*least[0]["a"], least[0]["c"]] for x in row]
        rows.append([f"`{rule}`", (2, 6, max(numbers), sum(numbers)), len(least), shown(least[0])])
        entries += least
    fill("pivots.md", "least", ["rule", "least size", "problems", "the first"], rows)
    (RESULTS / "cycles.jsonl").write_text(lines(entries))

    rows = []
    for m, n, count in PATHS:
        with tempfile.TemporaryDirectory() as out:
            flags = f"--rows {m} --cols {n} --family feasible --height 1000 --count {count}"
            best = scolnik(f"search --json --guided --algorithm dantzig {flags} --out {out}")[0][
                "best"
            ]
        rows.append([f"{m} × {n}", f"{count:,}", best["score"], 2**m, shown(best)])
    fill("pivots.md", "paths", ["shape", "judged", "longest path", "Klee–Minty", "problem"], rows)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parts = {part.__name__: part for part in (examples, pivots, drawn, boxes)}
    parser.add_argument("--only", choices=parts)
    only = parser.parse_args().only
    for name, part in parts.items():
        if only in (None, name):
            part()

"""The adapters, on the real solvers at the versions that CI pins."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import scolnik

ROOT = Path(__file__).resolve().parents[2]
FAULTS = [json.loads(line) for line in (ROOT / "fixtures/solver-faults.jsonl").open()]

# Every kind of row and bound, and then each status.
MODELS = [
    {
        "sense": "max",
        "constant": 0.5,
        "c": [1, 2, -1, 1],
        "a": [[1, 1, 1, 0], [1, -1, 0, 0], [0, 1, 0, 1], [1, 0, 0, 1]],
        "row_lower": [4, -1, None, 1],
        "row_upper": [4, 2, 6, None],
        "lower": [0, 0, 0.5, 0],
        "upper": [3, None, None, 2],
    },
    {"c": [1, 1], "a": [[1, 1], [1, 1]], "row_lower": [2, None], "row_upper": [None, 1]},
    {"c": [-1, 0], "a": [[1, -1]], "row_upper": [1]},
]


def run(*command, **options):
    return subprocess.run(list(map(str, command)), capture_output=True, text=True, **options)


@pytest.mark.parametrize("name", scolnik.solvers())
def test_each_adapter_is_right_on_plain_models_and_its_script_agrees(name, tmp_path):
    lines = "".join(json.dumps(model) + "\n" for model in MODELS)
    checked = run("scolnik", "check", "--json", "--solver", name, "-", input=lines).stdout
    records = [json.loads(line) for line in checked.splitlines()]
    assert [record["verdict"] for record in records] == ["solved"] * 3
    assert records[0]["algorithm"]["solver"]["version"] == scolnik.solvers()[name]

    # Had the solver once been wrong, these would be its reproducers. Now they must pass.
    origin = {"status": "optimal", "x": ["0"] * 4}
    records[0].update(answer=origin, verdict="infeasible-point", signature="infeasible-point")
    records[0]["violation"] = {"column": 3, "value": "0", "limit": "1/2", "by": "1/2"}
    for record in records[1:]:
        record.update(answer={"status": "gave-up"}, verdict="gave-up", signature="gave-up")
    scolnik.Report({}, records, []).export("reproducer", tmp_path)
    scripts = [f"exec(open({str(path)!r}).read(), {{}})" for path in tmp_path.glob("*.py")]
    assert len(scripts) == 3
    result = run(sys.executable, "-c", "\n".join(scripts))
    assert result.returncode == 0, result.stderr


@pytest.mark.parametrize(
    ("name", "start"),
    [
        ("sympy", "sympy"),
        ("scipy-highs-ds", "scipy"),
        ("glpk", "GLPK"),
        ("highspy", "highspy 1.16"),
    ],
)
def test_each_known_fault_is_a_failure_of_its_solver(name, start):
    lines = [json.dumps(case) + "\n" for case in FAULTS if case["solver"].startswith(start)]
    checked = run("scolnik", "check", "--json", "--solver", name, "-", input="".join(lines)).stdout
    assert ["signature" in json.loads(line) for line in checked.splitlines()] == [True] * len(lines)


def test_scipy_is_caught_shrunk_and_reported(tmp_path):
    report = scolnik.search("scipy", count=1000)
    least = report.entries[0]
    assert (least["signature"], len(least["a"]), len(least["c"])) == ("unbounded/infeasible", 1, 3)
    report.export("reproducer", tmp_path)
    script = tmp_path / f"wrong-status-{least['id']}.py"
    assert "scolnik" not in script.read_text()
    assert "AssertionError: the model is unbounded" in run(sys.executable, script).stderr
    assert f"scipy {scolnik.solvers()['scipy']}" in script.with_suffix(".md").read_text()

    mended = scolnik.check(least, "scipy", options={"presolve": False})
    assert mended["verdict"] == "solved"
    assert mended["algorithm"]["solver"]["options"] == {"presolve": False}


def test_a_stored_option_cannot_put_code_into_a_script(tmp_path):
    record = scolnik.check(FAULTS[3], "glpk")
    for options in ({"presolve": "0; import os"}, {"it_lim = 1; x": 1}):
        record["algorithm"]["solver"]["options"] = options
        with pytest.raises(scolnik.ScolnikError, match="option"):
            scolnik.Report({}, [record], []).export("reproducer", tmp_path)


def test_a_missing_package_gets_its_pip_line(tmp_path):
    run(sys.executable, "-m", "venv", "--without-pip", tmp_path)
    bare = os.environ | {"SCOLNIK_PYTHON": str(tmp_path / "bin" / "python")}
    result = run("scolnik", "search", "--solver", "glpk", env=bare, cwd=tmp_path)
    assert (result.returncode, "pip install swiglpk" in result.stderr) == (2, True)


@pytest.mark.skipif(not shutil.which("clp"), reason="it needs clp")
def test_the_example_for_clp_is_right_on_plain_models_and_shows_its_known_fault():
    command = f"{sys.executable} {ROOT / 'examples/clp_solver.py'}"
    verdicts = [
        scolnik.check(model, form="general", algorithm_command=command)["verdict"]
        for model in [*MODELS, FAULTS[5]]
    ]
    assert verdicts == ["solved", "solved", "solved", "wrong-status"]

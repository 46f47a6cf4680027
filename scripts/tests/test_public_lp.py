"""Real models. They are other people's files, so they are read from beside the repository."""

import csv
from fractions import Fraction

import highspy
import pytest
from conftest import ROOT, records, run, scolnik

PUBLIC = ROOT.parent / "shared" / "public-lp"
if not PUBLIC.is_dir():
    pytest.skip("there is no ../shared/public-lp", allow_module_level=True)
SOURCES = list(csv.DictReader((PUBLIC / "SOURCES.tsv").read_text().splitlines(), delimiter="\t"))


def relaxed_optimum(path):
    highs = highspy.Highs()
    highs.silent()
    highs.setOptionValue("solve_relaxation", True)
    highs.readModel(str(path))
    highs.run()
    return highs.getObjectiveValue()


@pytest.mark.parametrize("source", SOURCES, ids=lambda source: source["file"])
def test_status_and_optimum(source):
    path, expected = PUBLIC / source["file"], source["objective"]
    if source["integer_cols"] != "0":
        refusal = run("scolnik", "check", path)
        assert (refusal.returncode, "--relax" in refusal.stderr) == (2, True)
        expected = relaxed_optimum(path)
    [record] = records(scolnik("check", "--json", "--relax", path))
    assert record["certificate"]["status"] == source["status"].lower()
    if source["status"] == "Optimal":
        assert float(Fraction(record["objective"])) == pytest.approx(float(expected), rel=1e-10)


def test_afiro_shrinks_to_a_blackboard():
    [record] = records(scolnik("shrink", "--json", PUBLIC / "afiro.mps"))
    assert len(record["c"]) <= 4
    assert max(abs(x) for row in [*record["a"], record["b"], record["c"]] for x in row) <= 2
    assert record["verdict"] in ("no-facet", "ordering", "theorem-4", "criterion-c", "degeneracy")


NETLIB = ROOT.parent / "shared" / "netlib" / "SOURCES.tsv"


@pytest.mark.skipif(not NETLIB.is_file(), reason="there is no ../shared/netlib")
def test_solve_gives_each_netlib_model_its_optimum():
    for source in csv.DictReader(NETLIB.read_text().splitlines(), delimiter="\t"):
        [record] = records(scolnik("solve", "--json", NETLIB.with_name(source["file"])))
        expected = pytest.approx(float(source["objective"]), rel=1e-10)
        assert float(Fraction(record["objective"])) == expected

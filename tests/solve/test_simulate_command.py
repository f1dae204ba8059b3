import io

import numpy as np
import pandas as pd
import pytest
import yaml

from revax.cli import main


@pytest.fixture
def simulate(colony, tmp_path, capsys):
    path = tmp_path / "colony.yaml"
    path.write_text(yaml.safe_dump(dict(colony.declaration), sort_keys=False))

    def run(arguments):
        return main(["simulate", str(path), *arguments.split()]), *capsys.readouterr()

    return run


def test_the_solution_has_a_row_a_day(simulate):
    code, out, notes = simulate("--days 10 --set death=0.1 --init X=50")
    table = pd.read_csv(io.StringIO(out))
    assert (code, notes, list(table), list(table["t"])) == (0, "", ["t", "X"], list(range(11)))
    assert table["X"].to_numpy() == pytest.approx(50 * np.exp(-0.1 * np.arange(11)))


def test_paths_are_numbered_and_rounding_is_noted(simulate):
    code, out, notes = simulate("--days 1 --stochastic --paths 2 --seed 1 --init X=2.7")
    assert (code, out) == (0, "path,t,X\n0,0,3\n0,1,3\n1,0,3\n1,1,3\n")
    assert "X starts at 3, rounded from 2.7" in notes


def test_a_negative_count_is_noted(simulate):
    assert "X is negative on day 3" in simulate("--set drain=0.4")[2]


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        ("--days -1", 2),
        ("--days 1000000000", 2),
        ("--paths 5", 2),
        ("--stochastic --paths 0", 2),
        ("--stochastic --paths 1000000000", 2),
        ("--stochastic --seed -1", 2),
        ("--set pairing=1", 1),
    ],
)
def test_a_refusal_is_one_line_and_no_table(simulate, arguments, expected):
    code, out, notes = simulate(arguments)
    assert (code, out, notes.count("\n")) == (expected, "", 1)

import pandas as pd

from revax.report.bifurcation import bifurcation_figure


def test_a_branch_is_dashed_where_unstable_and_its_stretches_join():
    rows = [(1, 1.0, 0, False), (1, 0.8, 1, False), (1, 0.7, 2, True), (1, 1.2, 3, True)]
    branches = pd.DataFrame(rows, columns=["branch", "r0", "infected", "stable"])
    (axes,) = bifurcation_figure({"backward": branches}).axes
    drawn = [(line.get_linestyle(), list(line.get_ydata())) for line in axes.lines[:2]]
    assert drawn == [("--", [0, 1, 2]), ("-", [2, 3])]

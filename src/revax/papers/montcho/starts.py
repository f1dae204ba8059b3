"""One batch of a country's local searches."""

from __future__ import annotations

import pandas as pd

from revax.audit.paper import Paper
from revax.inference.multistart import run_starts
from revax.papers.montcho.country import Country


def run(paper: Paper, batch: str, case: str) -> pd.DataFrame:
    first, last = map(int, batch.split("-"))
    iterations = paper.assumed["iterations"]["start"]
    problem = Country(paper, case).problem
    return run_starts(problem, range(first, last + 1), paper.seed, max_iterations=iterations, progress=True)

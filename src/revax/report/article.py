"""A paper's notebook writes its tables, figures and verdicts through an Article."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import contextmanager

import pandas as pd
from matplotlib.figure import Figure

from revax.audit.config import Outputs
from revax.audit.ledger import Row, claim_row, tally, write_claims
from revax.audit.paper import Paper
from revax.audit.verdicts import Check, NotRun, Verdict
from revax.data.sources import DataUnavailable
from revax.documents import suggestion
from revax.files import write_csv
from revax.model.latex import to_latex
from revax.report.display import notice, say, show_figure, show_table
from revax.report.style import new_figure, save_figure

# The verdict leads, as a phone shows only the first columns.
_SHOWN_COLUMNS = ["verdict", "statement", "published", "computed", "tolerance", "reading"]


class Article:
    """The replication; or with `section`, a part beyond it, which has those outputs and no claims."""

    def __init__(self, paper: Paper, section: Outputs | None = None) -> None:
        self.paper = paper
        self._has_claims = section is None and not paper.case
        outputs = section or paper.replication_outputs
        self._unwritten_tables = dict(outputs.tables)
        self._unwritten_figures = dict(outputs.figures)
        self._rows: dict[tuple[str, str], Row] = {}
        self._missing: set[str] = set()

    @contextmanager
    def if_data(self) -> Iterator[None]:
        """Skip the rest of the block if it needs a data file that this run does not have."""
        try:
            yield
        except DataUnavailable as missing:
            self._missing.add(missing.name)
            notice(f"Not run: this part needs {missing.name}.")

    def table(self, name: str, table: pd.DataFrame, show: bool = True) -> None:
        caption = self._caption(name, self.paper.outputs.tables)
        write_csv(self.paper.table_path(name), table)
        self._unwritten_tables.pop(name, None)
        if show:
            show_table(table, caption, name)

    def figure(self, name: str, figure: Figure, show: bool = True) -> None:
        caption = self._caption(name, self.paper.outputs.figures)
        png = save_figure(figure, self.paper.figure_path(name).with_suffix(""))
        self._unwritten_figures.pop(name, None)
        if show:
            show_figure(png, caption, name)

    def judge(self, checks: Iterable[Check], show: bool = True) -> None:
        rows = {(check.claim, check.part): claim_row(self.paper, check) for check in checks}
        self._rows |= rows
        if show and rows:
            table = pd.DataFrame(list(rows.values()))[_SHOWN_COLUMNS]
            show_table(table.loc[:, (table != "").any()])
        elif rows:
            say(f"Verdicts: {tally(rows.values())}.".replace("_", " "))

    def verdict(self, claim: str, part: str = "") -> str:
        """The verdict of a claim already judged, for use in prose."""
        return self._rows[claim, part]["verdict"]

    def equations(self) -> None:
        say(f"$$\n{to_latex(self.paper.model)}\n$$")

    def departures(self) -> None:
        """List the claims judged so far that do not hold as printed."""
        wanted = (Verdict.DIFFERS, Verdict.CORRECTED)
        rows = [row for verdict in wanted for row in self._rows.values() if row["verdict"] == verdict]
        if rows:
            show_table(pd.DataFrame(rows)[["verdict", "statement", "published", "computed", "location"]])

    def assumptions(self) -> None:
        rows = [
            {"assumption": name.replace("_", " "), "value": _described(entry.value), "why": entry.why}
            for name, entry in self.paper.config.assumptions.items()
        ]
        show_table(pd.DataFrame(rows))

    def finish(self) -> None:
        """Write the claims. Only missing data excuses a declared table, figure or claim that was left out."""
        claims = self.paper.claims if self._has_claims else {}
        unjudged = [key for key in claims if key not in self._rows]
        left_out = [*self._unwritten_tables, *self._unwritten_figures, *(claims[key].id for key in unjudged)]
        if left_out and not self._missing:
            raise RuntimeError(
                f"declared in {self.paper.config_path.name} but not produced: {', '.join(left_out)}"
            )
        missing = ", ".join(sorted(self._missing))
        self._mark_not_run(missing)
        for claim, part in unjudged:
            self._rows[claim, part] = claim_row(self.paper, Check(claim, NotRun(missing), part=part))
        if self._has_claims:
            write_claims(self.paper.claims_path(), [self._rows[key] for key in claims])
        if claims:
            say(f"**Of {len(claims)} claims: {tally(self._rows.values())}.**".replace("_", " "))

    def _mark_not_run(self, missing: str) -> None:
        """Snakemake needs every declared file, so each one left out becomes a note that says why."""
        for name in list(self._unwritten_tables):
            self.table(name, pd.DataFrame({"status": ["not_run"], "needs": [missing]}), show=False)
        for name in list(self._unwritten_figures):
            figure, axes = new_figure(size=(7.5, 1.5))
            axes.set_axis_off()
            axes.text(0.5, 0.5, f"Not run: this figure needs\n{missing}", ha="center", va="center", wrap=True)
            self.figure(name, figure, show=False)

    def _caption(self, name: str, declared: dict[str, str]) -> str:
        if name not in declared:
            raise KeyError(
                f"{self.paper.config_path.name} does not list '{name}'; {suggestion(name, declared)}"
            )
        return declared[name]


def _described(value: object) -> str:
    if isinstance(value, dict):
        return "; ".join(f"{key}: {_described(item)}" for key, item in value.items())
    if isinstance(value, list):
        return ", ".join(map(_described, value))
    return "" if value is None else str(value)

"""A study's folder, as its notebook shows it. Whatever a user wrote passes through `plain`."""

from __future__ import annotations

import json
from collections.abc import Iterable
from pathlib import Path

import pandas as pd

from revax.report.display import notice, plain, say, show_figure, show_table
from revax.study.layout import SUMMARY


class Page:
    def __init__(self, folder: Path | str) -> None:
        self.folder = Path(folder)
        self.summary = json.loads((self.folder / SUMMARY).read_text(encoding="utf-8"))

    def read(self, name: str) -> pd.DataFrame:
        # A parameter may be called NA or null.
        return pd.read_csv(self.folder / "tables" / f"{name}.csv", keep_default_na=False, na_values=[""])

    def table(self, name: str, caption: str) -> None:
        if not (table := self.read(name)).empty:
            show_table(table.dropna(axis="columns", how="all"), caption, name)

    def figure(self, name: str, caption: str) -> None:
        show_figure(self.folder / "figures" / f"{name}.png", caption, f"{name}-figure")

    def opening(self) -> None:
        say(f"**Model {plain(self.summary['title'])}.** {plain(self.summary['description'])}")
        (notice if self.summary["poor"] else say)(self.summary["verdict"])
        if self.summary["warnings"]:
            say("Reasons for doubt:")
            _bullets(self.summary["warnings"])

    def defaults(self) -> None:
        _bullets(self.summary["notes"])

    def reproduction(self) -> None:
        days = self.read("reproduction")
        first, last = days.iloc[0], days.iloc[-1]
        r0 = (
            "The model has no $R_0$." if self.summary["r0"] is None else f"$R_0$ is {self.summary['r0']:.3g}."
        )
        falls = days["date"][(days["effective"] < 1) & (days["effective"].shift() >= 1)]
        crossing = f" It first falls below 1 on {falls.iloc[0]}." if len(falls) else ""
        say(
            f"{r0} The effective reproduction number is {first['effective']:.3g} on {first['date']} and "
            f"{last['effective']:.3g} on {last['date']}.{crossing}"
        )

    def values(self) -> None:
        for key, caption in (("parameters", "Parameters"), ("initial", "Counts on day 0")):
            table = pd.DataFrame(self.summary[key].items(), columns=["name", "value"])
            show_table(table, f"{caption}, fitted and fixed.")


def _bullets(lines: Iterable[str]) -> None:
    say("\n".join(f"- {plain(line)}" for line in lines))

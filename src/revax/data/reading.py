"""Reading a user's data file into new counts, with a note of every guess."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd

from revax.data import headings, intervals
from revax.data.layout import Count, Layout, find_layout
from revax.data.options import ReadOptions, checked_options
from revax.data.records import read_records
from revax.data.totals import national_totals
from revax.errors import InputError


@dataclass(frozen=True)
class Reading:
    """A data file as understood.

    `table` has the column `date`, then one of new counts for each quantity; missing is NaN.
    `starts` has the same rows and quantities, and gives the first day that each count covers (the
    date itself for a daily count), or NaT where the count cannot be compared with a model by itself.
    """

    table: pd.DataFrame
    starts: pd.DataFrame
    country: str | None
    population: float | None
    notes: tuple[str, ...]

    def intervals(self, quantity: str = "cases") -> pd.DataFrame:
        """What to fit: `count` over the days from `start` to `end`, both included. None overlap."""
        if quantity not in self.starts:
            raise InputError(f"the data has no {quantity!r}; choose from {', '.join(self.starts.columns)}")
        columns = {"start": self.starts[quantity], "end": self.table["date"], "count": self.table[quantity]}
        return pd.DataFrame(columns).dropna().reset_index(drop=True)


def read_data(path: Path | str, *, country: str | None = None, **flags: Any) -> Reading:
    """Read a CSV, TSV or xlsx file of counts. `flags` are the other fields of `ReadOptions`."""
    options = checked_options({"country": country, **flags})
    try:
        return _read(Path(path), options)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def _read(path: Path, options: ReadOptions) -> Reading:
    notes: list[str] = []
    layout = find_layout(path, options, notes)
    records = read_records(layout, options, notes)
    reported = national_totals(records, notes)
    reported.index = _last_days(pd.DatetimeIndex(reported.index), layout, options.week_date, notes)
    series = {}
    leading = next(iter(layout.counts.values()))
    for count in layout.counts.values():
        remarks: list[str] = []
        # --counts corrects the leading column, and spares those whose headings say otherwise than its own.
        given = options.counts if count.kind in (leading.kind, None) else None
        if reported[count.quantity].notna().any():
            series[count.quantity] = _new_counts(reported[count.quantity], count, given, remarks)
        else:
            remarks.append(f"{count.heading} has no value, and was left out.")
        notes += [f"{count.quantity}: {remark}" for remark in remarks]
    if not series:
        sources = ", ".join(count.heading for count in layout.counts.values())
        raise InputError(f"there is no count in {sources}; fill it in, or give --count-column")
    table = pd.DataFrame({name: rows["count"] for name, rows in series.items()}, index=reported.index)
    starts = pd.DataFrame({name: rows["start"] for name, rows in series.items()}, index=reported.index)
    populations = reported.get("population", pd.Series()).dropna()
    return Reading(
        table=table.rename_axis("date").reset_index(),
        starts=starts.reset_index(drop=True),
        country=records.country,
        population=float(populations.iloc[-1]) if len(populations) else None,
        notes=tuple(notes),
    )


def _last_days(dates: pd.DatetimeIndex, layout: Layout, week_date: str | None, notes: list[str]) -> pd.Index:
    """Each row dated by the last day that it covers."""
    step = intervals.usual_step(dates)
    if step == intervals.WEEK:
        heading = "" if layout.date is None else layout.header.cells[layout.date]
        week_date = week_date or ("first" if headings.names_a_week_start(heading) else "last")
        notes.append(
            f"Rows are weekly, and each date was taken as its week's {week_date} day (--week-date overrides)."
        )
        if week_date == "first":
            notes.append("Each row is shown under its week's last day.")
            return dates + (intervals.WEEK - 1) * intervals.DAY
    elif week_date == "first":
        raise InputError("its rows are not a week apart, so --week-date does not apply; drop it")
    elif step == 31 and dates.is_month_start.all():
        notes.append("Rows are monthly, and each is shown under its month's last day.")
        return dates + pd.offsets.MonthEnd()
    elif step > 1:
        notes.append(f"Rows are {'a month' if step == 31 else f'{step} days'} apart; each ends on its date.")
    return dates


def _new_counts(values: pd.Series, count: Count, given: str | None, notes: list[str]) -> pd.DataFrame:
    rising = intervals.looks_cumulative(values)
    kind = given or count.kind or ("cumulative" if rising else "new")
    if given:
        notes.append(f"read {count.heading} as {kind} counts, as asked.")
    else:
        basis = "" if count.kind else ", going by the values"
        notes.append(f"read {count.heading} as {kind} counts{basis} (--counts overrides).")
    if kind == "new" and rising and not given and values.count() >= 14:
        notes.append("these counts hardly ever fall; if they are running totals, give --counts cumulative.")
    if (values.dropna() % 1 != 0).any():
        notes.append("some counts are not whole numbers, and were kept as they are.")
    if (empty := values.isna()).any():
        notes.append(f"there is no value {intervals.occasions(values.index[empty])}: missing, not zero.")
    convert = intervals.from_cumulative if kind == "cumulative" else intervals.from_new
    return convert(values, notes)

"""The counts that a study fits, over its window, and the population that they come from."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd
from platformdirs import user_cache_path

from revax.data import pinned
from revax.data.names import JHU, POPULATIONS
from revax.data.reading import Reading, read_data
from revax.data.sources import DataStore, DataUnavailable
from revax.errors import InputError
from revax.inference.observations import Observations
from revax.study.request import Request, is_pinned

MAX_DAYS = 3_660
LEAST_COUNTS = 8
DAY = pd.Timedelta(days=1)


@dataclass(frozen=True)
class Series:
    """`counts` and `deaths` hold `count` over the days from `start` to `end`, both included."""

    quantity: str
    counts: pd.DataFrame
    deaths: pd.DataFrame | None
    country: str | None
    stated_population: float | None

    @property
    def first(self) -> pd.Timestamp:
        """The day at whose start the model's clock reads 0."""
        return self.counts["start"].iloc[0]

    @property
    def last(self) -> pd.Timestamp:
        return self.counts["end"].iloc[-1]

    @property
    def days(self) -> np.ndarray:
        return np.arange((self.last - self.first).days + 2.0)

    def observations(self, observable: str, intervals: pd.DataFrame | None = None) -> Observations:
        rows = self.counts if intervals is None else intervals
        starts, ends = (rows["start"] - self.first) / DAY, (rows["end"] - self.first) / DAY + 1
        return Observations(observable, "interval", ends, rows["count"], starts)


def lengths(intervals: pd.DataFrame) -> pd.Series:
    """The days that each count covers."""
    return (intervals["end"] - intervals["start"]) / DAY + 1


def read_series(request: Request, notes: list[str]) -> Series:
    settings = request.settings
    with request.at("data"):
        reading = _read_pinned(request, "confirmed") if is_pinned(settings.data) else _read_file(request)
        quantity = settings.observable if settings.observable in list(reading.starts) else "cases"
        if quantity not in reading.starts:
            raise InputError(
                f"{settings.data} has no cases, only {', '.join(reading.starts)}; "
                "name the model's matching incidence with --observable"
            )
    notes += reading.notes
    counts = _window(request, reading.intervals(str(quantity)), notes)
    deaths = _deaths(request, reading, notes)
    if deaths is not None:
        deaths = _within(deaths, counts["start"].iloc[0], counts["end"].iloc[-1])
    return Series(str(quantity), counts, deaths, reading.country or settings.country, reading.population)


def find_population(request: Request, series: Series, models_own: float, notes: list[str]) -> float:
    """The first of: the one given, the file's, the country's, and the model's own."""
    if request.settings.population:
        population, origin = request.settings.population, "as given"
    elif series.stated_population:
        population, origin = series.stated_population, "from the data file"
    elif series.country:
        population, origin = _country_population(series.country), "from JHU's table for 2020"
    else:
        population, origin = models_own, "the sum of the model's own starting counts, as no country is named"
    total = series.counts["count"].sum()
    if not request.settings.population and population < total:
        raise InputError(
            f"the population is {population:,.0f} ({origin}), but {total:,.0f} {series.quantity} were "
            "reported; give --population"
        )
    cure = "" if request.settings.population else " (--population overrides)"
    notes.append(f"The population is {population:,.0f}, {origin}{cure}.")
    return population


def _country_population(country: str) -> float:
    try:
        return pinned.population(_store_with(POPULATIONS), country)
    except (DataUnavailable, InputError) as error:
        raise InputError(f"the population could not be looked up, so give --population ({error})") from None


def _store_with(source: str) -> DataStore:
    """The workflow's data folder if it has the file, and otherwise the user's cache."""
    store = DataStore("data")
    try:
        store.path(source)
    except DataUnavailable:
        store = DataStore(user_cache_path("revax") / "data")
        store.fetch(source)
    return store


def _read_file(request: Request) -> Reading:
    return read_data(Path(request.settings.data), **request.settings.reading_options)


def _read_pinned(request: Request, quantity: str) -> Reading:
    if not request.settings.country:
        raise InputError("JHU's data covers many countries; name one with --country")
    if request.settings.observable == "deaths":
        quantity = "deaths"
    return read_data(_store_with(JHU[quantity]).path(JHU[quantity]), **request.settings.reading_options)


def _deaths(request: Request, reading: Reading, notes: list[str]) -> pd.DataFrame | None:
    if is_pinned(request.settings.data):
        try:
            reading = _read_pinned(request, "deaths")
        except DataUnavailable as missing:
            notes.append(f"Deaths are not compared: {missing}.")
    return reading.intervals("deaths") if "deaths" in reading.starts else None


def _within(intervals: pd.DataFrame, first: pd.Timestamp, last: pd.Timestamp) -> pd.DataFrame:
    return intervals[(intervals["start"] >= first) & (intervals["end"] <= last)].reset_index(drop=True)


def _window(request: Request, intervals: pd.DataFrame, notes: list[str]) -> pd.DataFrame:
    """The counts that lie wholly between the dates; by default, from the first that is above 0."""
    settings = request.settings
    reported = intervals[intervals["count"] > 0]
    if reported.empty:
        raise InputError(f"{settings.data} has no count above 0, so there is nothing to fit")
    first = pd.Timestamp(settings.first or reported["start"].iloc[0])
    last = pd.Timestamp(settings.last or intervals["end"].iloc[-1])
    counts = _within(intervals, first, last)
    with request.at("from" if settings.first else "to" if settings.last else "data"):
        if settings.first and settings.last and first > last:
            raise InputError(f"{first.date()} is after {last.date()}; put the earlier date first")
        if len(counts) < LEAST_COUNTS or not counts["count"].any():
            raise InputError(
                f"from {first.date()} to {last.date()} there are {len(counts)} counts, summing to "
                f"{counts['count'].sum():,.0f}; a fit needs at least {LEAST_COUNTS}, not all 0, and the data "
                f"runs from {intervals['start'].iloc[0].date()} to {intervals['end'].iloc[-1].date()}"
            )
        first, last = counts["start"].iloc[0], counts["end"].iloc[-1]
        if (last - first).days >= MAX_DAYS:
            raise InputError(f"a study covers at most {MAX_DAYS:,} days; narrow it with --from and --to")
    notes.append(
        f"The fit uses {len(counts):,} counts from {first.date()}, which is the model's day 0, to "
        f"{last.date()} (--from and --to override)."
    )
    if earlier := intervals.loc[intervals["end"] < first, "count"].sum():
        notes.append(f"The {earlier:,.0f} reported before then are not counted as immune (--init overrides).")
    return counts

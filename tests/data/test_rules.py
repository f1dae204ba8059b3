"""Layouts, places, and the rules for gaps, repeats, corrections and weekly totals. Counts are invented."""

import math

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from revax.data.series import new_counts, weekly_totals
from revax.errors import InputError

ORIGIN = pd.Timestamp("2021-03-01")
WHO = """Date_reported,Country_code,Country,WHO_region,New_cases,Cumulative_cases,New_deaths,Cumulative_deaths
2021-03-01,NA,Namibia,AFRO,4,104,1,1
2021-03-01,CD,Democratic Republic of the Congo,AFRO,5,5,0,0
2021-03-01,CG,Congo,AFRO,6,6,0,0
2021-03-01,CI,Côte d’Ivoire,AFRO,7,7,0,0
2021-03-01,DE,Allemagne,EURO,8,8,0,0
"""


def series(heading, values, step=1, date_heading="date"):
    """A file with a row every `step` days; None leaves the row out."""
    rows = [
        f"{ORIGIN + pd.Timedelta(days=step * index):%Y-%m-%d},{value}"
        for index, value in enumerate(values)
        if value is not None
    ]
    return "\n".join([f"{date_heading},{heading}", *rows])


def spans(reading):
    """(first day, last day, count) of what a fit would use, in days from ORIGIN."""
    rows = reading.intervals().itertuples(index=False)
    return [((start - ORIGIN).days, (end - ORIGIN).days, count) for start, end, count in rows]


@pytest.mark.parametrize(
    ("heading", "values", "expected", "note"),
    [
        ("cases", [3, "", None, 0, 4], [(0, 0, 3), (3, 3, 0), (4, 4, 4)], "missing, not zero"),
        ("cases", [3, -2, 4], [(0, 0, 3), (2, 2, 4)], "negative"),
        ("cases", [90, 0, 0, 300, 80], [(0, 0, 90), (1, 3, 300), (4, 4, 80)], "late report"),
        ("cases", [2, 0, 3], [(0, 0, 2), (1, 1, 0), (2, 2, 3)], "as new"),
        ("cases", [50, *[0] * 20], [(0, 0, 50)], "reporting stopped"),
        ("cases", [50, *[0] * 30, 9], [(0, 0, 50), (1, 31, 9)], "late report"),
        ("total_cases", [0, 2, "", None, 9], [(0, 0, 0), (1, 1, 2), (2, 4, 7)], "gap"),
        ("total_cases", [500, 503], [(1, 1, 3)], "built up earlier"),
        ("total_cases", [1, 4], [(1, 1, 3)], "not fitted"),
        ("total_cases", [100, 10, 105], [(1, 2, 5)], "falls"),
        ("total_cases", [100, 900, 105, 106], [(1, 2, 5), (3, 3, 1)], "falls"),
        ("total_cases", [100, 102, 80, 83], [(1, 1, 2), (3, 3, 3)], "falls"),
        ("total_cases", [100, 102, 0, 0], [(1, 1, 2)], "reporting stopped"),
        ("total_cases", [900, *[950] * 20], [(1, 1, 50)], "reporting stopped"),
        ("confirmed", [10, 11, 13, 16], [(1, 1, 1), (2, 2, 2), (3, 3, 3)], "going by the values"),
    ],
)
def test_rules_are_applied_and_reported(read, heading, values, expected, note):
    reading = read(series(heading, values))
    assert spans(reading) == expected
    assert note in " ".join(reading.notes)


@pytest.mark.parametrize("padding", [0, "", None])
def test_weekly_totals_cover_their_week_however_they_are_padded(read, padding):
    weeks = [70, 140, 35]
    values = [value for total in weeks for value in [*[padding] * 6, total]]
    reading = read(series("cases", values))
    assert spans(reading) == [(0, 6, 70), (7, 13, 140), (14, 20, 35)]
    assert "weekly" in " ".join(reading.notes)


def test_reporting_that_turns_weekly(read):
    totals = [0, 8, *[17] * 7, *[87] * 7, *[157] * 7, 207]
    expected = [(0, 0, 0), (1, 1, 8), (2, 2, 9), (3, 9, 70), (10, 16, 70), (17, 23, 50)]
    assert spans(read(series("total_cases", totals))) == expected


def test_rows_for_weeks_and_months(read):
    weeks = series("cases", [5, 6, None, 8], step=7, date_heading="week starting")
    assert spans(read(weeks)) == [(0, 6, 5), (7, 13, 6), (21, 27, 8)]
    assert spans(read(weeks, week_date="last"))[0] == (-6, 0, 5)
    assert spans(read("week,cases\n2021-W09,5\n2021-W10,6\n")) == [(0, 6, 5), (7, 13, 6)]
    assert spans(read("date,cases\n2021-03-01,5\n2021-04-01,6\n")) == [(0, 30, 5), (31, 60, 6)]


@settings(derandomize=True, max_examples=60, deadline=None)
@given(
    st.lists(
        st.tuples(st.sampled_from([0, 1, 30, 900]), st.sampled_from([0, 0, 1, 6, 6, 6, 13]), st.booleans()),
        min_size=2,
        max_size=12,
    )
)
def test_intervals_never_overlap_and_hold_the_true_counts(read, reports):
    daily, shown = [0], [True]
    for count, quiet_days, reported in reports:
        daily += [*[0] * quiet_days, count]
        shown += [*[reported] * quiet_days, True]
    totals = [sum(daily[: day + 1]) if visible else None for day, visible in enumerate(shown)]
    found = spans(read(series("total_cases", totals)))
    assert sum(count for _, _, count in found) == sum(daily)
    previous = -math.inf
    for first, last, count in found:
        assert previous < first <= last
        assert count == sum(daily[max(first, 0) : last + 1])
        previous = last


def test_repeated_dates(read):
    text = series("cases", [1, 2, 3])
    assert spans(read(text + "\n2021-03-02,2")) == [(0, 0, 1), (1, 1, 2), (2, 2, 3)]
    assert spans(read(text + "\n2021-03-02,9")) == [(0, 0, 1), (2, 2, 3)]
    with pytest.raises(InputError, match="most dates have several rows"):
        read(text + "\n2021-03-02,9\n2021-03-03,9")


@pytest.mark.parametrize(
    ("extra", "total"),
    [
        ("Total,31", 31),
        ("All provinces,30", 30),
        (",30", 30),
        (",400", 430),
        ("north,10", 30),
        ("National Park,5", 35),
    ],
)
def test_provinces_are_summed_once(read, extra, total):
    rows = [f"2021-03-01,{row}" for row in ("North,10", "South,20", extra)]
    assert spans(read("\n".join(["date,province,cases", *rows]))) == [(0, 0, total)]


def test_a_province_that_misses_a_date_leaves_the_total_missing(read):
    text = "date,state,cases\n2021-03-01,A,1\n2021-03-02,A,1\n2021-03-02,B,2\n2021-03-03,A,1\n"
    assert spans(read(text)) == [(0, 0, 1), (1, 1, 3)]


@pytest.mark.parametrize(
    ("country", "cases"),
    [("NA", 4), ("nam", 4), ("DR Congo", 5), ("congo", 6), ("Ivory Coast", 7), ("Germany", 8)],
)
def test_countries_by_name_or_code(read, country, cases):
    assert list(read(WHO, country=country).table["cases"]) == [cases]


@pytest.mark.parametrize(("country", "message"), [("Nambia", "did you mean 'Namibia'"), (None, "--country")])
def test_unknown_or_unstated_country(read, country, message):
    with pytest.raises(InputError, match=message):
        read(WHO, country=country)


def test_wide_layout(read):
    text = "Province/State,Country/Region,Lat,3/1/21,3/2/21\nA,China,1.5,0,2\nB,China,1,0,3\n,Chad,1,7,9\n"
    reading = read(text, name="time_series_covid19_deaths_global.csv", country="CHN")
    assert list(reading.table["deaths"]) == [0, 5]
    assert list(reading.table["date"].dt.day) == [1, 2]


def test_long_layout_with_population_and_vaccinations(read):
    reading = read(
        "iso_code,location,date,new_cases_smoothed,new_cases,people_vaccinated,population\n"
        "KEN,Kenya,2021-03-01,1.5,3.0,0,5000.0\nKEN,Kenya,2021-03-02,1.5,4.0,10,5000.0\n"
    )
    assert (reading.country, reading.population) == ("Kenya", 5000)
    assert reading.table.drop(columns="date").to_dict("list") == {
        "cases": [3, 4],
        "people_vaccinated": [0, 10],
    }


def test_series_helpers_keep_missing_days_missing():
    totals = pd.Series(range(0, 44, 2), pd.date_range("2021-02-28", periods=22), dtype=float)
    weeks = weekly_totals(new_counts(totals.drop(pd.Timestamp("2021-03-10"))))
    assert weeks.dropna().to_dict() == {pd.Timestamp("2021-03-07"): 14, pd.Timestamp("2021-03-21"): 14}

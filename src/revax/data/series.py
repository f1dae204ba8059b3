"""Small transformations of daily series. A missing value never becomes a zero."""

import pandas as pd


def new_counts(cumulative: pd.Series) -> pd.Series:
    """Each day's rise. NaN on the first day, in a gap and just after it; negative where the total falls."""
    return cumulative.asfreq("D").diff()


def weekly_totals(daily: pd.Series, week_ends: str = "SUN") -> pd.Series:
    """Sums of new counts, dated by each week's last day; NaN unless all seven days are known."""
    return daily.resample(f"W-{week_ends}").sum(min_count=7)

"""From records to one row a date: repeated dates settled, and the parts of a country summed once."""

import numpy as np
import pandas as pd

from revax.data import headings
from revax.data.countries import country_key, listing
from revax.data.intervals import occasions
from revax.data.records import TOTAL_LABELS, Records
from revax.errors import InputError

MAX_PARTS = 5_000
# How far an unlabelled row may be from the sum of the parts and still be taken for their total.
_TOTAL_WITHIN = 0.1

Parts = dict[tuple[str, ...], pd.DataFrame]


def national_totals(records: Records, notes: list[str]) -> pd.DataFrame:
    table = records.table.copy()
    for part in records.parts:
        table[part] = table[part].map({label: _label(label, records.country) for label in set(table[part])})
    table = _without_repeats(table, ["date", *records.parts], notes)
    if not records.parts:
        return table
    groups = table.reset_index(records.parts).groupby(records.parts)
    if groups.ngroups > MAX_PARTS:
        raise InputError(f"it is above the limit of {MAX_PARTS:,} provinces or groups; sum them first")
    parts: Parts = {tuple(map(str, labels)): rows.drop(columns=records.parts) for labels, rows in groups}
    for heading in reversed(records.parts):
        parts = _merge_finest(parts, heading, notes)
    return parts[()]


def _label(label: str, country: str | None) -> str:
    found = headings.words(label)
    if found[:1] in (["all"], ["total"]) or found[-1:] == ["total"] or "".join(found) in TOTAL_LABELS:
        return "total"
    # A province may share its country's name, so that row is a total only if the numbers say so.
    is_country = country is not None and country_key(label) == country_key(country)
    return "" if is_country else " ".join(found)


def _without_repeats(table: pd.DataFrame, keys: list[str], notes: list[str]) -> pd.DataFrame:
    groups = table.groupby(keys)
    merged = groups.first()
    repeated = groups.size() > 1
    if not repeated.any():
        return merged
    conflicts = groups.nunique() > 1
    conflicted = conflicts.any(axis="columns")
    dates = merged.index.get_level_values("date")
    if conflicted.mean() > 0.5:
        raise InputError(
            f"most dates have several rows with different counts, such as {dates[conflicted][0]:%Y-%m-%d}; "
            "keep one row a date, or head the column that tells them apart country, province or age_group"
        )
    if (agreed := repeated & ~conflicted).any():
        notes.append(f"Repeated rows that agree were counted once, {occasions(dates[agreed])}.")
    if conflicted.any():
        notes.append(f"Repeated rows disagree {occasions(dates[conflicted])}; those counts are missing.")
    return merged.mask(conflicts)


def _merge_finest(parts: Parts, heading: str, notes: list[str]) -> Parts:
    families: dict[tuple[str, ...], dict[str, pd.DataFrame]] = {}
    for labels, rows in parts.items():
        families.setdefault(labels[:-1], {})[labels[-1]] = rows
    remarks: list[str] = []
    merged = {labels: _whole(members, heading, remarks) for labels, members in families.items()}
    notes += list(dict.fromkeys(remarks))[:3]
    return merged


def _whole(members: dict[str, pd.DataFrame], heading: str, notes: list[str]) -> pd.DataFrame:
    if len(members) == 1:
        return next(iter(members.values()))
    named = [rows for label, rows in members.items() if label]
    total = members.get("total")
    if total is None and "" in members and len(named) > 1 and _is_sum_of(members[""], named):
        total = members[""]
    if total is not None:
        notes.append(f"The rows by {heading} include their total, which was used alone.")
        return total
    notes.append(
        f"Summed the rows by {heading} ({listing(members, 3)}). Each counts from its first row on, "
        "and a date that one of them then lacks is missing."
    )
    return _sum(list(members.values()))


def _sum(members: list[pd.DataFrame]) -> pd.DataFrame:
    dates = pd.DatetimeIndex(np.unique(np.concatenate([rows.index for rows in members])), name="date")
    total = pd.DataFrame(0.0, dates, members[0].columns)
    for rows in members:
        aligned = rows.reindex(dates)
        aligned.loc[dates < rows.index[0]] = 0.0
        total += aligned
    return total


def _is_sum_of(candidate: pd.DataFrame, members: list[pd.DataFrame]) -> bool:
    distance = (candidate - _sum(members)).abs().drop(columns="population", errors="ignore")
    size = candidate.reindex_like(distance).abs().where(distance.notna())
    return bool(distance.sum().sum() < _TOTAL_WITHIN * size.sum().sum())

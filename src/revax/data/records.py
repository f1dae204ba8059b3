"""From a table's rows to one country's records: a date, a part of the country, and counts."""

from dataclasses import dataclass

import pandas as pd

from revax.data import headings, numerals
from revax.data.cells import MAX_CELLS, Row, StoredNumber
from revax.data.countries import country_key, find_country, listing
from revax.data.dates import is_date, is_serial, parse_dates
from revax.data.layout import Layout
from revax.data.options import ReadOptions
from revax.errors import InputError

MAX_DAYS = 40_000
TOTAL_LABELS = {"total", "totals", "grandtotal", "sum", "all", "national", "nationwide", "overall", "both"}


@dataclass(frozen=True)
class Records:
    """`table` has the columns date, then `parts` (labels, coarsest first), then numbers."""

    table: pd.DataFrame
    parts: list[str]
    country: str | None


@dataclass(frozen=True)
class _Line:
    number: int
    cells: dict[int, str]


def read_records(layout: Layout, options: ReadOptions, notes: list[str]) -> Records:
    places = layout.columns(headings.COUNTRY)[:1] + layout.columns(headings.COUNTRY_CODE)[:1]
    parts = layout.columns(headings.PARTS)
    population = layout.columns(headings.POPULATION)[:1]
    counts = layout.date_columns or list(layout.counts)
    dated = [] if layout.date is None else [layout.date]
    lines = _data_lines(layout, [*dated, *places, *parts, *population, *counts], counts, notes)
    lines, country = _of_country(lines, places, layout.only_country, options.country, notes)
    decimal = options.decimal or numerals.decimal_mark(_written(lines, counts), layout.separator, notes)

    names = [headings.key(layout.header.cells[column]) for column in parts]
    records = []
    for line in lines:
        labels = [line.cells[column] for column in parts]
        people = [_population(line.cells[column], decimal) for column in population]
        values = [numerals.count(line.cells[column], decimal, line.number) for column in counts]
        if layout.date is None:
            days = (layout.header.cells[column] for column in counts)
            records += [[day, *labels, *people, value] for day, value in zip(days, values, strict=True)]
        else:
            records.append([line.cells[layout.date], *labels, *people, *values])
    quantities = [count.quantity for count in layout.counts.values()]
    table = pd.DataFrame(records, columns=["date", *names, *["population"] * len(population), *quantities])
    table["date"] = _dates(table["date"], layout, lines, options.date_order, notes)
    return Records(table, names, country)


def _data_lines(layout: Layout, kept: list[int], counts: list[int], notes: list[str]) -> list[_Line]:
    """The needed cells of each row, without footnotes, sums and repeated headings."""
    width = len(layout.header.cells)
    lines, skipped = [], []
    dates: set[str] = set()
    for row in layout.rows:
        cells = {column: row.cells[column] if column < len(row.cells) else "" for column in kept}
        when = "" if layout.date is None else cells[layout.date]
        if when in dates or is_date(when) or is_serial(when):
            dates.add(when)
        elif not any(numerals.is_number(cells[column]) for column in counts) or _is_sum(layout, when):
            skipped.append(row.line)
            continue
        _check_width(row, width, layout.separator)
        lines.append(_Line(row.line, cells))
        if len(lines) * len(kept) > MAX_CELLS:
            raise InputError(f"it is above the limit of {MAX_CELLS:,} cells in use; keep only one country")
    if skipped:
        notes.append(
            f"Skipped {len(skipped)} row(s) that hold no dated count, the first on line {skipped[0]}."
        )
    if not lines:
        raise InputError("no row has both a date and a count; write rows such as 2021-03-25,14")
    return lines


def _is_sum(layout: Layout, when: str) -> bool:
    return layout.date is not None and (not when or not TOTAL_LABELS.isdisjoint(headings.words(when)))


def _check_width(row: Row, width: int, separator: str | None) -> None:
    """An unquoted `1,234` would otherwise be read as 1. A workbook's cells cannot slip."""
    if separator is not None and any(row.cells[width:]):
        raise InputError(
            f"line {row.line} has more cells than there are headings; "
            f"put quotation marks around any value that contains {separator!r}"
        )


def _of_country(
    lines: list[_Line], places: list[int], implied: str | None, wanted: str | None, notes: list[str]
) -> tuple[list[_Line], str | None]:
    """`places` are the columns of countries' names and codes, as far as the file has them."""
    places = [column for column in places if any(line.cells[column] for line in lines)]
    if not places:
        if wanted and implied:
            find_country(wanted, [implied], "the file")
        elif wanted:
            notes.append(f"No column names a country, so the counts were taken to be those of {wanted!r}.")
        return lines, implied or wanted
    names = dict.fromkeys(line.cells[places[0]] for line in lines)
    if "" in names:
        notes.append("Rows that name no country were left out.")
        del names[""]
    if wanted is None:
        if len(set(map(country_key, names))) > 1:
            raise InputError(f"it holds several countries; give --country one of {listing(names)}")
        wanted = next(iter(names))
    elif country_key(wanted) not in map(country_key, names):
        codes = {line.cells[places[-1]]: line.cells[places[0]] for line in lines}
        by_code = (name for code, name in codes.items() if code and country_key(code) == country_key(wanted))
        wanted = next(by_code, wanted)
    matches = find_country(wanted, names, "the file")
    spellings = set(matches)
    return [line for line in lines if line.cells[places[0]] in spellings], matches[0]


def _written(lines: list[_Line], columns: list[int]) -> dict[str, int]:
    """Each count that is written as text, with the first line that has it."""
    texts: dict[str, int] = {}
    for line in lines:
        for column in columns:
            if not isinstance(line.cells[column], StoredNumber):
                texts.setdefault(line.cells[column], line.number)
    return texts


def _population(text: str, decimal: str) -> float:
    """A population is whole and above 0, which settles its separators even if the counts have none."""
    for mark in (decimal, ".", ","):
        number = numerals.value(text, mark)
        if number is not None and 0 < number <= numerals.MAX_COUNT and number.is_integer():
            grouped = numerals.value(text, "," if mark == "." else ".")
            return max(number, grouped or 0)
    return float("nan")


def _dates(
    texts: pd.Series, layout: Layout, lines: list[_Line], order: str | None, notes: list[str]
) -> pd.Series:
    if layout.date is None:
        first_lines = dict.fromkeys(texts, layout.header.line)
    else:
        first_lines = {}
        for line in lines:
            first_lines.setdefault(line.cells[layout.date], line.number)
    days = parse_dates(first_lines, order, layout.is_daily, notes)
    first, last = min(days.values()), max(days.values())
    if (last - first).days > MAX_DAYS:
        raise InputError(
            f"dates run from {first} to {last}, above the limit of {MAX_DAYS:,} days; check them"
        )
    return pd.to_datetime(texts.map(days)).dt.as_unit("us")

"""Finding the table in a file, and the columns that hold dates, places and counts."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain, islice
from pathlib import Path

from revax.data import headings
from revax.data.cells import Grid, Row, grids
from revax.data.countries import country_key, listing
from revax.data.dates import is_date, is_serial
from revax.data.numerals import is_number
from revax.data.options import ReadOptions
from revax.errors import InputError

HEADER_WITHIN = 100
_CELLS_SCANNED = 200


@dataclass(frozen=True)
class Count:
    """A column of counts. `kind` is "new", "cumulative", or None if only its values can tell."""

    quantity: str
    kind: str | None
    heading: str


@dataclass
class Layout:
    """Where things are, by column number. A wide table has `date_columns` in place of `date`."""

    header: Row
    rows: Iterator[Row]
    separator: str | None
    counts: dict[int, Count] = field(default_factory=dict)
    date: int | None = None
    date_columns: list[int] = field(default_factory=list)
    is_daily: bool = False
    only_country: str | None = None

    def columns(self, keys: Sequence[str]) -> list[int]:
        """The columns with these headings, in the order of `keys`."""
        found = [headings.key(cell) for cell in self.header.cells]
        return [found.index(key) for key in keys if key in found]


def find_layout(path: Path, options: ReadOptions, notes: list[str]) -> Layout:
    grid, top, position = _best_grid(path, options)
    notes += grid.notes
    if position:
        notes.append(f"The table starts on line {top[position].line}; what is above it was skipped.")
    header, below = top[position], top[position + 1 :]
    if not _is_wide(header.cells) and any(map(is_date, header.cells)):
        notes.append("There are no headings, so columns go by their numbers.")
        header, below = Row(0, [str(number + 1) for number in range(len(header.cells))]), top[position:]
    layout = Layout(header, chain(below, grid.rows), grid.separator)
    if _is_wide(header.cells):
        _describe_wide(layout, path, options, notes)
    else:
        layout.date = _date_column(header, below, options.date_column, notes)
        _describe_long(layout, below, options, notes)
    return layout


def _best_grid(path: Path, options: ReadOptions) -> tuple[Grid, list[Row], int]:
    """The separator or sheet, and the row, that look most like a table's start; the first among equals."""
    best, best_score, failure = None, 0, None
    for grid in grids(path, options):
        try:
            top = list(islice(grid.rows, HEADER_WITHIN))
        except InputError as error:
            failure = failure or error
            continue
        if failure and grid.separator == " ":  # a last resort, which must not hide a broken CSV
            break
        starts = [row.cells[:_CELLS_SCANNED] for row in top]
        for position, cells in enumerate(starts[:-1]):
            if (
                best_score < 5
                and (score := _header_score(cells, starts[position + 1 : position + 4])) > best_score
            ):
                best, best_score = (grid, top, position), score
        if best_score >= 4:
            break
    if best is None:
        raise failure or InputError(
            "found no table; it needs a row of headings such as date,cases above rows such as 2021-03-25,14"
        )
    return best


def _header_score(row: list[str], below: list[list[str]]) -> int:
    """0 for no header, 1 for data without one, and up to 5 for headings of dates and known counts."""
    cells = [cell for cell in row if cell]
    if len(row) < 2 or (len(cells) < 2 and row[0]):
        return 0
    has_numbers = any(is_number(cell) for later in below for cell in later)
    if _is_wide(row):
        return 5 if has_numbers else 0
    if any(map(is_date, cells)):
        return int(any(map(is_number, cells)))
    dated = [any(map(is_date, later)) for later in below]
    named = any(map(headings.names_a_date, cells))
    counted = any(headings.meaning(cell).quantity for cell in cells)
    if named and counted and has_numbers:
        return 4 + dated[0]
    if named and (any(dated) or any(map(is_serial, below[0]))):
        return 3
    return 2 + counted if dated[0] else 0


def _is_wide(row: list[str]) -> bool:
    cells = row[:_CELLS_SCANNED]
    needed = 2 if any(headings.key(cell) in headings.COUNTRY for cell in cells) else 3
    dates = {cell for cell in cells if is_date(cell)}
    return len(dates) >= needed and not any(is_number(cell) for cell in cells if cell not in dates)


def _describe_wide(layout: Layout, path: Path, options: ReadOptions, notes: list[str]) -> None:
    if options.date_column or options.count_column:
        raise InputError("its columns are dates, so --date-column and --count-column do not apply; drop them")
    cells = layout.header.cells
    dated = [column for column, cell in enumerate(cells) if is_date(cell)]
    first = dated[0]
    layout.date_columns = [column for column in range(first, dated[-1] + 1) if cells[column]]
    layout.is_daily = bool(layout.columns(["countryregion"]))
    named = [headings.meaning(word).quantity for word in headings.words(path.stem)]
    quantity = next((name for name in named if name not in (None, "cases")), None) or "cases"
    layout.counts = {first: Count(quantity, "cumulative" if layout.is_daily else None, "the date columns")}
    notes.append(
        f"There is a column for each date, as in JHU's files; going by the file's name, of {quantity}."
    )


def _named_column(header: Row, wanted: str, flag: str) -> int:
    for same in (str.strip, headings.key):
        spellings = [same(cell) for cell in header.cells]
        if same(wanted) and same(wanted) in spellings:
            return spellings.index(same(wanted))
    raise InputError(f"no column {wanted!r}; give {flag} one of {listing(filter(None, header.cells))}")


def _sample(rows: list[Row], column: int) -> list[str]:
    return [row.cells[column] for row in rows if column < len(row.cells) and row.cells[column]]


def _date_column(header: Row, below: list[Row], wanted: str | None, notes: list[str]) -> int:
    if wanted is not None:
        return _named_column(header, wanted, "--date-column")
    columns = range(len(header.cells))
    named = [column for column in columns if headings.names_a_date(header.cells[column])]
    dated = [column for column in columns if any(map(is_date, _sample(below[:5], column)))]
    choices = [column for column in named if column in dated] or dated or named
    column = next((column for column in choices if headings.key(header.cells[column]) == "date"), choices[0])
    if headings.key(header.cells[column]) != "date" or len(choices) > 1:
        notes.append(f"Dates come from column {header.cells[column]!r} (--date-column overrides).")
    return column


def _describe_long(layout: Layout, below: list[Row], options: ReadOptions, notes: list[str]) -> None:
    cells = layout.header.cells
    is_dsfsi = len(layout.columns(["yyyymmdd", "kzn", "total"])) == 3
    if is_dsfsi:
        layout.is_daily, layout.only_country = True, "South Africa"
        notes.append("This is DSFSI's layout: cumulative counts for South Africa, by province and in total.")
    if options.count_column is not None:
        column = _named_column(layout.header, options.count_column, "--count-column")
    elif is_dsfsi:
        column = layout.columns(["total"])[0]
    else:
        layout.counts = _known_counts(cells, options.counts, notes)
        if layout.counts:
            return
        column = _only_count(layout, below, options.country)
    if column == layout.date:
        raise InputError(f"column {cells[column]!r} holds the dates; give --count-column another")
    quantity, kind = headings.meaning(cells[column])
    kind = "cumulative" if is_dsfsi else kind
    layout.counts = {column: Count(quantity or "cases", kind, f"column {cells[column]!r}")}


def _known_counts(cells: list[str], kind: str | None, notes: list[str]) -> dict[int, Count]:
    """One column a quantity. New counts are preferred, except for vaccines, whose totals are fuller."""
    meanings = [headings.meaning(cell) for cell in cells]
    counts = {}
    for quantity in headings.QUANTITIES:
        preferred = kind or ("cumulative" if quantity in headings.VACCINE_QUANTITIES else "new")
        columns = [column for column, meaning in enumerate(meanings) if meaning.quantity == quantity]
        columns.sort(key=lambda column: meanings[column].kind != preferred)
        if columns:
            counts[columns[0]] = Count(quantity, meanings[columns[0]].kind, f"column {cells[columns[0]]!r}")
        if columns[1:]:
            others = listing(cells[column] for column in columns[1:])
            notes.append(f"{quantity}: did not use {others} (--count-column overrides).")
    return counts


def _only_count(layout: Layout, below: list[Row], country: str | None) -> int:
    """With no known heading: the column named after the country, or the only one of numbers."""
    cells = layout.header.cells
    described = layout.columns([*headings.POPULATION, *headings.PARTS, *headings.COUNTRY_CODE])
    numeric = [
        column
        for column, cell in enumerate(cells)
        if cell and column not in (layout.date, *described) and any(map(is_number, _sample(below, column)))
    ]
    of_country = [
        column for column in numeric if country and country_key(cells[column]) == country_key(country)
    ]
    choices = of_country or numeric
    if len(choices) == 1:
        return choices[0]
    if not choices:
        raise InputError("no column holds counts; add one called cases or total_cases")
    raise InputError(
        f"cannot tell which column holds the counts; give --count-column one of "
        f"{listing(cells[column] for column in choices)}"
    )

"""What a user may say about a data file, on the command line, in a study file or from Python."""

from typing import Any, Literal

from pydantic import BaseModel, ConfigDict, ValidationError

from revax.errors import InputError


class ReadOptions(BaseModel):
    """Each option overrides a guess; None leaves it to the reader."""

    model_config = ConfigDict(extra="forbid", frozen=True, coerce_numbers_to_str=True)

    country: str | None = None
    date_order: Literal["day-first", "month-first"] | None = None
    decimal: Literal[".", ","] | None = None
    encoding: str | None = None
    date_column: str | None = None
    count_column: str | None = None
    counts: Literal["new", "cumulative"] | None = None
    week_date: Literal["first", "last"] | None = None
    sheet: str | None = None


def checked_options(given: dict[str, Any]) -> ReadOptions:
    try:
        return ReadOptions(**given)
    except ValidationError as error:
        problem = error.errors()[0]
        name = problem["loc"][0]
        if name in ReadOptions.model_fields:
            raise InputError(f"option {name}: {problem['msg']}") from None
        raise InputError(f"no option {name!r}; choose from {', '.join(ReadOptions.model_fields)}") from None

"""What a column's heading says that it holds."""

import re
import unicodedata
from typing import NamedTuple

# In the order of the table's columns. A heading names a quantity once the words below are taken out.
QUANTITIES = {
    "cases": {"cases", "case", "confirmed", "infections", "incidence", "positive", "cas", "casos", "falle"},
    "deaths": {"deaths", "death", "fatalities", "deceased", "deces", "obitos", "muertes"},
    "recovered": {"recovered", "recoveries"},
    "hospitalisations": {"hospitalisations", "hospitalizations", "admissions", "hospitaladmissions"},
    "vaccinations": {"vaccinations", "doses"},
    "people_vaccinated": {"peoplevaccinated"},
    "people_fully_vaccinated": {"peoplefullyvaccinated"},
    "boosters": {"boosters"},
}
VACCINE_QUANTITIES = list(QUANTITIES)[4:]
_CUMULATIVE = {"total", "totals", "cumulative", "cumulated", "cum", "cumul"}
_NEW = {"new", "daily", "weekly", "nouveaux", "novos", "nuevos"}
_FILLER = {"covid", "covid19", "19", "number", "num", "no", "n", "of", "count", "counts", "reported"}
_DATE = {"date", "dates", "datum", "fecha", "data", "day", "jour", "week", "time", "timestamp", "yyyymmdd"}

COUNTRY = ("country", "countryregion", "countryname", "countriesandterritories", "location", "entity", "pays")
COUNTRY_CODE = ("isocode", "countrycode", "iso3", "iso2", "iso", "code", "countryterritorycode", "geoid")
# From the coarsest to the finest.
PARTS = ("region", "provincestate", "province", "state", "admin2", "county", "district", "agegroup", "sex")
POPULATION = ("population", "pop")


class Meaning(NamedTuple):
    """A quantity, and whether it is "new" or "cumulative"; None for what the heading leaves open."""

    quantity: str | None
    kind: str | None


def words(heading: str) -> list[str]:
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", heading[:200]).replace("%", " percent ")
    letters = unicodedata.normalize("NFKD", spaced.casefold())
    return re.findall(r"[^\W_]+", "".join(letter for letter in letters if not unicodedata.combining(letter)))


def key(heading: str) -> str:
    """A heading without case, spaces, accents or punctuation."""
    return "".join(words(heading))


def names_a_date(heading: str) -> bool:
    return not _DATE.isdisjoint(words(heading)) or key(heading).startswith("date")


def names_a_week_start(heading: str) -> bool:
    return not {"start", "starting", "beginning", "commencing"}.isdisjoint(words(heading))


def meaning(heading: str) -> Meaning:
    found = words(heading)
    prefixes = "|".join(sorted(_CUMULATIVE | _NEW, key=len, reverse=True))
    if len(found) == 1 and (joined := re.fullmatch(f"({prefixes})(cases|deaths)", found[0])):
        found = list(joined.groups())
    core = [word for word in found if word not in _CUMULATIVE | _NEW | _FILLER]
    if len(core) > 1:
        core = [word for word in core if word != "confirmed"]
    subject = "".join(core)
    quantity = next((name for name, spellings in QUANTITIES.items() if subject in spellings), None)
    if not _NEW.isdisjoint(found) and not any(word.startswith("cum") for word in found):
        return Meaning(quantity, "new")
    if not _CUMULATIVE.isdisjoint(found) or subject.startswith("people"):
        return Meaning(quantity, "cumulative")
    is_plain = subject in ("cases", "deaths", "incidence") and "confirmed" not in found
    return Meaning(quantity, "new" if is_plain else None)

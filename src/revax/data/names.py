"""Names of the pinned sources, for rules that must say which files they need."""

from pathlib import PurePosixPath

from revax.data.countries import find_country
from revax.data.sources import load_sources

JHU = {
    quantity: f"jhu/time_series_covid19_{quantity}_global.csv"
    for quantity in ("confirmed", "deaths", "recovered")
}
POPULATIONS = "jhu/UID_ISO_FIPS_LookUp_Table.csv"
DSFSI = "dsfsi/covid19za_provincial_cumulative_timeline_confirmed.csv"


def vaccination_source(country: str) -> str:
    """The source that holds a country's vaccinations: `owid/<country>.csv` in sources.yaml."""
    sources = {PurePosixPath(name).stem: name for name in load_sources() if name.startswith("owid/")}
    return sources[find_country(country, sources, "the vaccination data of config/sources.yaml")[0]]

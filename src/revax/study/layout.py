"""The files of a finished study. Light: the Snakefile imports it."""

from pathlib import Path

STUDIES = Path("results") / "studies"
PAGE, NOTEBOOK, SUMMARY, RERUN = "study.html", "study.ipynb", "summary.json", "rerun.yaml"
TABLES = (
    "estimates",
    "curve",
    "reproduction",
    "profiles",
    "sensitivity",
    "extinction",
    "plausibility",
    "recovery",
)
FIGURES = ("fit", "residuals", "reproduction", "profiles", "sensitivity")
# In the order of writing: a folder that has its page is complete.
FILES = (
    *(f"tables/{name}.csv" for name in TABLES),
    *(f"figures/{name}.{kind}" for name in FIGURES for kind in ("png", "pdf")),
    SUMMARY,
    RERUN,
    NOTEBOOK,
    PAGE,
)

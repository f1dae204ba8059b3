"""The claims of all papers in one table, and the lines that end a run."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path

from revax.audit.ledger import read_claims, tally, write_claims
from revax.audit.paper import DATA, RESULTS
from revax.workflow.receipts import missing_sources

CLAIMS = RESULTS / "claims.csv"


def merge_claims(files: Iterable[Path]) -> None:
    write_claims(CLAIMS, [row for file in files for row in read_claims(file)])


def finish_run(papers: Iterable[str]) -> str:
    """Bring the claims table up to date after one paper's target too, and say how the run went."""
    files = {name: file for name in papers if (file := RESULTS / name / "claims.csv").exists()}
    claims = {name: read_claims(file) for name, file in files.items()}
    rows = [row for paper_rows in claims.values() for row in paper_rows]
    if rows and (not CLAIMS.exists() or read_claims(CLAIMS) != rows):
        merge_claims(files.values())
    lines = [f"{name:<10}{tally(paper_rows)}" for name, paper_rows in claims.items()]
    lines += [f"Open {page}" for page in _pages(list(files))]
    if missing := missing_sources():
        lines += ["", "These data files could not be had, so what needs them is marked not_run:"]
        lines += [f"  {DATA / source}: {reason}" for source, reason in missing.items()]
        lines += ["Put each at that path, or set REVAX_DATA_DIR to a folder of copies, and run again."]
    return "\n".join(["", *lines])


def _pages(papers: list[str]) -> list[Path]:
    """The front page if it is current, and otherwise the papers' own."""
    front = RESULTS / "index.html"
    notebooks = [RESULTS / name / "notebooks" / f"{name}.html" for name in papers]
    notebooks = [page for page in notebooks if page.exists()]
    if front.exists() and all(page.stat().st_mtime <= front.stat().st_mtime for page in notebooks):
        return [front]
    return notebooks

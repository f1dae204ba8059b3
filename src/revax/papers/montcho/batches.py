"""How a country's starts are split into jobs."""

from __future__ import annotations

from collections.abc import Mapping


def batch_jobs(case: str, budget: Mapping[str, int]) -> list[str]:
    """Each job is named by its first and last start, so a larger budget keeps the full batches done."""
    total, size = budget["starts"], budget["starts_per_job"]
    return [f"{case}/starts_{first}-{min(first + size, total) - 1}" for first in range(0, total, size)]

"""A paper within one run: its config, seed and budget, and where its files go."""

from __future__ import annotations

import copy
from collections.abc import Mapping
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from revax.audit.config import Outputs, read_paper_config
from revax.audit.support import SUPPORT_OUTPUTS, read_support_config
from revax.data.sources import DataStore
from revax.project import PACKAGE

if TYPE_CHECKING:
    from revax.model import Model

RESULTS = Path("results")
DATA = Path("data")


class Paper:
    """Everything a job or notebook may read. With `case`, outputs go to that case's own folder."""

    def __init__(
        self, config: Path | str, seed: int, budget: Mapping[str, Any], case: str | None = None
    ) -> None:
        self.config_path = Path(config)
        self.name = self.config_path.stem
        self.config, self.claims = read_paper_config(self.config_path)
        self.seed = seed
        self.budget = budget
        self.case = case
        self.printed = self.config.printed
        self.assumed = {name: assumption.value for name, assumption in self.config.assumptions.items()}
        self.support = read_support_config(self.support_path, self.config) if self.support_path else None

    def for_case(self, case: str | None) -> Paper:
        paper = copy.copy(self)
        paper.case = case
        return paper

    @property
    def folder(self) -> Path:
        return RESULTS / self.name / "cases" / self.case if self.case else RESULTS / self.name

    @property
    def replication_outputs(self) -> Outputs:
        return self.config.case_outputs if self.case else self.config

    @property
    def outputs(self) -> Outputs:
        """The replication's, then those of any closing section."""
        own = self.replication_outputs
        if self.case or self.support is None:
            return own
        return Outputs(
            tables=own.tables | SUPPORT_OUTPUTS.tables, figures=own.figures | SUPPORT_OUTPUTS.figures
        )

    @property
    def support_path(self) -> Path | None:
        return self.config_path.parent / self.config.support if self.config.support else None

    @property
    def model_file(self) -> Path | None:
        """The model's YAML file: a built-in one, or a path from this config's folder."""
        model = self.config.model
        if model is None:
            return None
        return self.config_path.parent / model if Path(model).suffix else PACKAGE / "models" / f"{model}.yaml"

    @cached_property
    def model(self) -> Model:
        from revax.model import load_model

        return load_model(str(self.model_file))

    @cached_property
    def data(self) -> DataStore:
        return DataStore(DATA)

    def table_path(self, name: str) -> Path:
        return self.folder / "tables" / f"{name}.csv"

    def figure_path(self, name: str) -> Path:
        return self.folder / "figures" / f"{name}.png"

    def notebook_path(self) -> Path:
        return RESULTS / self.name / "notebooks" / f"{self.case or self.name}.ipynb"

    def claims_path(self) -> Path:
        return self.folder / "claims.csv"

    def page_path(self) -> Path:
        return self.notebook_path().with_suffix(".html")

    def output_paths(self) -> list[Path]:
        """Every file that the notebook must write."""
        figures = [self.figure_path(name) for name in self.outputs.figures]
        return [
            *(self.notebook_path(), self.page_path()),
            *map(self.table_path, self.outputs.tables),
            *figures,
            *(png.with_suffix(".pdf") for png in figures),
            *([] if self.case else [self.claims_path()]),
        ]

    def result_path(self, job: str) -> Path:
        return RESULTS / self.name / "work" / f"{job}.json.gz"

    def result(self, job: str) -> Any:
        """What a job stored. Raises DataUnavailable if it could not run."""
        from revax.results import read_result

        return read_result(self.result_path(job))

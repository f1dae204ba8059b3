"""The workflow as a user runs it, in a copy of the project that holds two made-up papers."""

import csv
import hashlib
import os
import re
import shutil
import signal
import subprocess
import sys
import time

import pytest

from revax.project import ROOT

pytestmark = pytest.mark.xdist_group("workflow")

COUNTS = "cases\n3\n4\n"
COUNTED_CONFIG = """\
title: A made-up paper that needs data
authors: nobody
data: [made-up/counts.csv]
tables: {table_1: The total.}
figures: {figure_1: The counts.}
claims:
  total: {location: Table 1, statement: The total., published: 7, evidence: table_1}
"""
COUNTED_NOTEBOOK = """\
# %% tags=["parameters"]
config, seed, budget = "", 0, {}

# %%
import os, pathlib, time
import pandas as pd
from revax.audit.paper import Paper
from revax.audit.verdicts import Check, Number
from revax.report.article import Article
from revax.report.style import new_figure

article = Article(Paper(config, seed, budget))
with article.if_data():
    counts = pd.read_csv(article.paper.data.path("made-up/counts.csv"))
    article.table("table_1", counts.sum().to_frame("total"))
    if "STALL" in os.environ:
        pathlib.Path("stalled").touch()
        time.sleep(60)
    article.figure("figure_1", new_figure()[0])
    article.judge([Check("total", Number(counts["cases"].sum()))])
article.finish()
"""
COUNTED_RULES = """\
counted = project.papers["counted"]

use rule notebook as counted_notebook with:
    input: **counted.notebook_inputs()
    output: **counted.notebook_outputs()
    log: counted.log("notebook")
    params: counted.settings

rule counted:
    input: rules.counted_notebook.input, rules.counted_notebook.output
"""
TARGETS = ("invented", "counted")


class Copy:
    def __init__(self, folder):
        self.root, self.work = folder / "the project", folder / "user's folder"
        self.work.mkdir()
        for part in ("src", "config", "notebooks", "profiles", "workflow"):
            shutil.copytree(ROOT / part, self.root / part, ignore=shutil.ignore_patterns("papers"))
        shutil.copy(ROOT / "Snakefile", self.root)
        shutil.copytree(ROOT / "examples" / "paper", self.root, dirs_exist_ok=True)
        (self.root / "config/papers/counted.yaml").write_text(COUNTED_CONFIG)
        (self.root / "notebooks/counted.py").write_text(COUNTED_NOTEBOOK)
        (self.root / "workflow/rules/counted.smk").write_text(COUNTED_RULES)
        digest = hashlib.sha256(COUNTS.encode()).hexdigest()
        source = {"sha256": digest, "urls": ["http://127.0.0.1/counts.csv"], "credit": "made up"}
        self.append("config/sources.yaml", f"made-up/counts.csv: {source}")

    def append(self, file, line="# edited"):
        with (self.root / file).open("a") as stream:
            stream.write(f"\n{line}\n")

    def start(self, *arguments, **environment):
        command = ["-m", "snakemake", "-s", self.root / "Snakefile", "--directory", self.work, "--cores", "2"]
        return subprocess.Popen(
            [sys.executable, *command, *arguments],
            env=os.environ | {"PYTHONPATH": str(self.root / "src"), **environment},
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            start_new_session=True,
        )

    def run(self, *arguments, succeeds=True):
        process = self.start(*arguments)
        output, _ = process.communicate()
        assert (process.returncode == 0) == succeeds, output
        return output

    def would_rerun(self):
        return set(re.findall(r"rule (\w+):", self.run("--dry-run", *TARGETS))) - set(TARGETS)

    def verdicts(self):
        with (self.work / "results/claims.csv").open() as file:
            return {row["id"]: row["verdict"] for row in csv.DictReader(file)}


@pytest.fixture(scope="module")
def first_run(tmp_path_factory):
    copy = Copy(tmp_path_factory.mktemp("first"))
    return copy, copy.run(*TARGETS)


@pytest.fixture
def project(first_run, tmp_path):
    """The state after the first run, restored after each test."""
    copy, _ = first_run
    shutil.copytree(copy.root.parent, tmp_path / "saved")
    yield copy
    shutil.rmtree(copy.root.parent)
    shutil.copytree(tmp_path / "saved", copy.root.parent)


def put_counts(project, text=COUNTS):
    (project.work / "data/made-up").mkdir(parents=True, exist_ok=True)
    (project.work / "data/made-up/counts.csv").write_text(text)


def test_an_added_paper_gets_its_verdicts_and_missing_data_only_a_notice(first_run):
    project, output = first_run
    # With R0 = 2 the final size is 0.797, not the 0.60 that the made-up paper prints.
    assert project.verdicts() == {
        "r0": "reproduced",
        "final_size": "differs",
        "one_peak": "reproduced",
        "total": "not_run",
    }
    assert "data/made-up/counts.csv" in output[output.index("could not be had") :]
    assert "not_run" in (project.work / "results/counted/tables/table_1.csv").read_text()
    assert 'id="figure_1"' in (project.work / "results/invented/notebooks/invented.html").read_text()


def test_a_second_run_does_nothing(project):
    assert "Nothing to be done" in project.run(*TARGETS)


@pytest.mark.parametrize(
    ("file", "expected"),
    [
        ("config/papers/counted.yaml", {"counted_notebook"}),
        ("notebooks/invented.py", {"invented_notebook"}),
        ("src/revax/solve/ode.py", {"invented_epidemic", "invented_notebook"}),
    ],
)
def test_an_edit_reruns_what_uses_it_and_nothing_else(project, file, expected):
    project.append(file)
    assert project.would_rerun() == expected


def test_a_bad_config_stops_the_run_with_one_line(project):
    assert "revax: config: sede: unknown key 'sede'; did you mean 'seed'?\n" in project.run(
        "--config", "sede=1", succeeds=False
    )


def test_require_data_makes_a_missing_file_an_error(project):
    assert "is required" in project.run("counted", "--config", "require_data=true", succeeds=False)


def test_a_wrong_hash_is_always_an_error(project):
    put_counts(project, "cases\n7\n")
    assert "sha256" in project.run("counted", succeeds=False)


def test_data_is_picked_up_and_a_run_killed_in_a_notebook_recovers(project):
    put_counts(project)
    process = project.start("counted", STALL="1")
    while not (project.work / "stalled").exists():
        assert process.poll() is None, process.communicate()[0]
        time.sleep(0.1)
    os.killpg(process.pid, signal.SIGKILL)
    process.communicate()
    assert not (project.work / "results/counted/claims.csv").exists()
    assert "--unlock" in project.run("counted", succeeds=False)
    project.run("--unlock")
    assert "could not be had" not in project.run("counted")
    assert project.verdicts()["total"] == "reproduced"


def test_a_damaged_intermediate_file_is_named_and_then_rebuilt(project):
    (project.work / "results/invented/work/epidemic.json.gz").write_bytes(b"damaged")
    assert "epidemic.json.gz was damaged" in project.run("invented", succeeds=False)
    assert "code cell" in (project.work / "logs/invented/notebook.log").read_text()
    assert project.would_rerun() == {"invented_epidemic", "invented_notebook"}

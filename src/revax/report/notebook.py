"""Executing a jupytext script with papermill, and rendering it as a page."""

from __future__ import annotations

import logging
import os
import sys
import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import jupytext
import nbformat
import papermill
from jupyter_client.kernelspec import KernelSpec
from jupyter_client.manager import AsyncKernelManager

from revax.errors import ComputationError
from revax.files import write_text
from revax.project import TEMPLATES
from revax.report.markup import markdown_to_html

_KERNEL = {"name": "python3", "display_name": "Python 3", "language": "python"}


def build_notebook(
    script: Path, notebook: Path, parameters: Mapping[str, Any], home: str | None = None
) -> None:
    """Run `script` in the current folder; write `notebook` and, beside it, a page that links to `home`."""
    executed = _execute(script, parameters)
    write_text(notebook.with_suffix(".html"), _render(executed, home))
    write_text(notebook, nbformat.writes(executed))


def _execute(script: Path, parameters: Mapping[str, Any]) -> Any:
    source = jupytext.read(script)
    source.metadata["kernelspec"] = _KERNEL
    # papermill warns that it cannot read parameter cells, which it needs only to describe them.
    logging.getLogger("papermill").setLevel(logging.ERROR)
    with tempfile.TemporaryDirectory(prefix="revax-") as scratch:
        try:
            return papermill.execute_notebook(
                source,
                None,
                parameters=dict(parameters),
                progress_bar=False,
                start_timeout=600,
                kernel_manager_class=_private_kernel(Path(scratch)),
            )
        except papermill.PapermillExecutionError as error:
            print(error, file=sys.stderr)
            first_line = next(iter(error.source.splitlines()), "")
            cell = f"code cell {error.exec_count} ({first_line})"
            raise ComputationError(f"{script.name} failed in {cell}: {error.ename}: {error.evalue}") from None


def _private_kernel(scratch: Path) -> type[AsyncKernelManager]:
    """This interpreter, whatever kernels the user has installed, on sockets that no other run can take."""
    launch = ["-P", "-m", "ipykernel_launcher", "-f", "{connection_file}", "--HistoryManager.enabled=False"]
    launch.append("--IPKernelApp.exec_lines=import revax.collector; revax.collector.collect_rarely()")
    spec = KernelSpec(argv=[sys.executable, *launch], env={"IPYTHONDIR": os.fspath(scratch)}, **_KERNEL)

    class PrivateKernel(AsyncKernelManager):
        def __init__(self, **options: Any) -> None:
            connection = {
                "ip": os.fspath(scratch / "socket"),
                "connection_file": os.fspath(scratch / "kernel.json"),
            }
            super().__init__(transport="ipc", **connection, **options)

        @property
        def kernel_spec(self) -> KernelSpec:
            return spec

    return PrivateKernel


def _render(notebook: Any, home: str | None) -> str:
    from nbconvert import HTMLExporter

    exporter = HTMLExporter(
        template_file="notebook.html.j2",
        extra_template_paths=[os.fspath(TEMPLATES)],
        filters={"markdown_to_html": markdown_to_html},
    )
    page, _ = exporter.from_notebook_node(notebook, resources={"home": home, "title": _title(notebook)})
    return str(page)


def _title(notebook: Any) -> str:
    lines = (
        line for cell in notebook.cells if cell.cell_type == "markdown" for line in cell.source.splitlines()
    )
    return next((line.removeprefix("# ") for line in lines if line.startswith("# ")), "revax")

"""Pinned public data and readers for users' own files. Importing this does not import pandas."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from revax.data.sources import DataStore, DataUnavailable, load_sources

if TYPE_CHECKING:
    from revax.data.options import ReadOptions
    from revax.data.reading import Reading, read_data

__all__ = ["DataStore", "DataUnavailable", "ReadOptions", "Reading", "load_sources", "read_data"]

_LAZY = {"ReadOptions": "options", "Reading": "reading", "read_data": "reading"}


def __getattr__(name: str) -> Any:
    if name not in _LAZY:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_LAZY[name]}"), name)

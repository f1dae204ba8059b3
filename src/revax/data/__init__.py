"""Pinned public data and readers for users' own files. Importing this does not import pandas."""

from revax.data.sources import DataStore, DataUnavailable, load_sources

__all__ = ["DataStore", "DataUnavailable", "load_sources"]

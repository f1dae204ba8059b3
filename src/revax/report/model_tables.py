"""Tables that describe a model, read from its declaration."""

from __future__ import annotations

from collections.abc import Mapping

import pandas as pd

from revax.model import Model


def parameter_table(model: Model) -> pd.DataFrame:
    rows = [
        (name, entry.description, model.values[name], entry.unit) for name, entry in model.parameters.items()
    ]
    return pd.DataFrame(rows, columns=["name", "meaning", "value", "unit"])


def notation_table(model: Model, compartments: Mapping[str, str]) -> pd.DataFrame:
    """The compartments, with the meanings given, and then the parameters."""
    states = [(name, compartments[name], "people") for name in model.compartments]
    parameters = parameter_table(model).drop(columns="value")
    return pd.concat([pd.DataFrame(states, columns=parameters.columns), parameters], ignore_index=True)


def event_table(model: Model) -> pd.DataFrame:
    """The events of the Markov chain: each moves one person."""
    rows = [
        (flow.source or "outside", flow.target or "outside", str(flow.written_rate))
        for flow in model.system.flows
    ]
    return pd.DataFrame(rows, columns=["from", "to", "rate"])

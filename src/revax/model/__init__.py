"""A model is declared once, as flows between compartments; everything else is derived from that."""

from revax.model.build import builtin_names, load_model, model_from_dict
from revax.model.model import Model, Parameter, Schedule
from revax.model.system import Flow, Observable, System

__all__ = [
    "Flow",
    "Model",
    "Observable",
    "Parameter",
    "Schedule",
    "System",
    "builtin_names",
    "load_model",
    "model_from_dict",
]

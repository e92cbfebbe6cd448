"""Multistate demography: data, schedules, rates, life table, projection, uncertainty."""

from mstate import datasets
from mstate.errors import InputError
from mstate.model import Model

__version__ = "0.1.0"

__all__ = ["InputError", "Model", "datasets"]

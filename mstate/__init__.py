"""Multistate demography: data, schedules, rates, life table, projection, uncertainty."""

from mstate.errors import InputError

__version__ = "0.1.0"

__all__ = ["InputError"]

"""Interactive explorers. End a cell with one, such as `LogitExplorer()`, to show it."""

from importlib import import_module
from typing import Any

# Each is imported when first asked for, so that a lesson loads only the widgets it shows.
_MODULES = {
    "TerminalExplorer": "terminal",
    "ShapeExplorer": "shape",
    "FitExplorer": "fit_by_hand",
    "LogitExplorer": "logit",
    "MortalityExplorer": "mortality",
    "DoubleExponentialExplorer": "double_exponential",
    "ScenarioExplorer": "scenario",
    "FanExplorer": "fan",
    "Uploader": "upload",
}
__all__ = list(_MODULES)


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"mstate.widgets has no {name!r}. It has {', '.join(_MODULES)}.")
    return getattr(import_module(f"mstate.widgets.{_MODULES[name]}"), name)


def __dir__() -> list[str]:
    return __all__

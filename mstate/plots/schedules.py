"""Pictures of model schedules and of their fits."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np
from matplotlib.axes import Axes

from mstate.plots import style

if TYPE_CHECKING:
    from mstate.schedules.schedule import Schedule


def plot_schedule(curve: Schedule, ax: Axes | None, *, components: bool, **line: Any) -> Axes:
    """The curve over its usual ages, with its components dashed."""
    ax = style.axes(ax)
    x = np.linspace(*curve._span, 500)
    if "label" in line:
        line["label"] = style.as_text(line["label"])
    line.setdefault("zorder", 3)
    ax.plot(x, curve(x), **line)
    terms = curve.components(x)
    if components and terms.shape[1] > 1:
        for name, colour in zip(terms, style.PALETTE[1:], strict=False):
            ax.plot(x, terms[name], "--", color=colour, linewidth=1.1, label=name)
    ax.set(xlabel="Age", ylabel="Rate", title=curve._title)
    if ax.get_legend_handles_labels()[0]:
        ax.legend(frameon=False)
    return ax

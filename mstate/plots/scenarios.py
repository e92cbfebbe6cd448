"""The picture of a scenario."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from mstate.plots.population import MOST_IN_LEGEND
from mstate.plots.style import PALETTE, as_text, axes


def level_paths(levels: pd.DataFrame, ax: Axes | None) -> Axes:
    """A line for each row of `Scenario.levels` that changes, or for every row if none does."""
    ax = axes(ax)
    changing = levels[~np.isclose(levels.min(axis=1), levels.max(axis=1), rtol=1e-9, atol=0)]
    shown = changing if len(changing) else levels
    for i, ((event, state, destination), path) in enumerate(shown.iterrows()):
        label = f"{state} → {destination}" if event == "move" else f"{event}s: {state}"
        round_, place = divmod(i, len(PALETTE) - 1)  # yellow is too faint for a line
        dashes = ("-", "--", ":")[round_ % 3]
        ax.plot(path.index, path, color=PALETTE[place], ls=dashes, label=as_text(label))
    ax.set(xlabel="Year", ylabel="Gross rate (events per life)", title="Levels", ylim=(0, None))
    if len(shown) <= MOST_IN_LEGEND:
        ax.legend(loc="upper left", bbox_to_anchor=(1, 1), frameon=False, fontsize="x-small")
    return ax

"""Pictures as the bytes of a file, drawn without a window."""

import warnings
from collections.abc import Callable
from io import BytesIO

import matplotlib as mpl
from matplotlib.figure import Figure

from mstate.plots.style import STYLE


def rendered(
    draw: Callable[[Figure], object],
    kind: str,
    *,
    dpi: int,
    size: tuple[float, float] | None = None,
) -> bytes:
    """What `draw` puts on a figure of `size` inches, as "png", "svg" or "pdf"."""
    buffer = BytesIO()
    with mpl.rc_context(STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # a label in another script
        figure = Figure(size)
        draw(figure)
        figure.savefig(buffer, format=kind, dpi=dpi)
    return buffer.getvalue()

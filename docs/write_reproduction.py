"""Write docs/reproduction.md from the rows of `mstate reproduce`.

python docs/write_reproduction.py
"""

from collections.abc import Iterable
from pathlib import Path

import pandas as pd

from mstate import datasets
from mstate.papers import reproduce

PAGE = Path(__file__).with_name("reproduction.md")
TITLES = {
    "just-liaw": "Just & Liaw (1983)",
    "rogers-castro": "Rogers & Castro (1981)",
    "rogers-planck": "Rogers & Planck (1984)",
    "hartmann": "Hartmann (2004)",
}
SECTIONS = {
    "agrees": ("What agrees", "Cause of the tolerance, where one is allowed"),
    "differs": ("What differs", "Why"),
    "failed": ("What fails", "Note"),
    "input": ("What is input", "Use"),
    "no-data": ("What has no data", "Note"),
}
OPENING = """\
# What is reproduced

`python docs/write_reproduction.py` writes this page from `mstate reproduce`, whose `--csv` lists
every number with its computed value and tolerance. A number counts as reproduced only if it is
computed from inputs that do not contain it.

| Status | Meaning |
|---|---|
| `exact` | agrees to the printed digits |
| `close` | agrees within a tolerance that has a stated cause |
| `differs` | does not agree: an erratum, or a cause that is unknown |
| `input` | builds or calibrates the case, or repeats another figure, so it is no evidence |
| `no-data` | needs data that the paper lacks; a whole figure or table may be one row |
| `failed` | should agree and does not: the command and the lesson both stop |

Below, "agrees" is `exact` and `close` together.
"""


def table(header: Iterable[object], rows: Iterable[Iterable[object]]) -> str:
    """A Markdown table."""
    names = list(header)
    lines = [names, ["---"] * len(names), *rows]
    escaped = str.maketrans({"|": "\\|", "*": "\\*", "$": "\\$"})
    return "\n".join(f"| {' | '.join(str(c).translate(escaped) for c in line)} |" for line in lines)


def page(rows: pd.DataFrame) -> str:
    """The whole page."""
    rows = rows.assign(status=rows.status.replace({"exact": "agrees", "close": "agrees"}))
    counts = pd.crosstab(rows.paper, rows.status).reindex(TITLES, columns=SECTIONS, fill_value=0)
    counts = counts.rename(TITLES)
    counts.loc["All four"] = counts.sum()
    parts = [OPENING.strip(), table(["Paper", *counts], counts.itertuples())]
    for paper, title in TITLES.items():
        parts.append(f"## {title}")
        for status, (heading, reason) in SECTIONS.items():
            chosen = rows[(rows.paper == paper) & (rows.status == status)]
            if len(chosen):
                parts += [f"### {heading}", table(["Exhibit", "Rows", reason], _by_reason(chosen))]
        errata = pd.read_csv(datasets.path(f"errata/{paper}"), dtype=str, na_filter=False)
        parts += ["### Errata", table(errata.columns.str.capitalize(), errata.to_numpy())]
    return "\n\n".join(parts) + "\n"


def _by_reason(rows: pd.DataFrame) -> list[tuple[str, int, str]]:
    """Exhibits that share a note share a line."""
    return [
        (", ".join(alike.exhibit.unique()), len(alike), str(note) or "None: every printed digit.")
        for note, alike in rows.groupby("note", sort=False)
    ]


if __name__ == "__main__":
    PAGE.write_text(page(reproduce()), encoding="utf-8")

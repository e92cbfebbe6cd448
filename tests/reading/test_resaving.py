"""However the Swedish table is saved again, it reads as the same table."""

import gzip
import io
import re
import warnings
import zipfile

import pandas as pd
import pytest

from mstate import Model, datasets
from mstate.reading import ReadWarning, read

PATH = datasets.path("sweden_1974_females")
CLEAN = pd.read_csv(PATH)
TEXT = CLEAN.to_csv(index=False, lineterminator="\n")


def csv(table=CLEAN, **options):
    return table.to_csv(**{"index": False, "lineterminator": "\n"} | options)


def grouped(mark, sep):
    counts = {
        name: CLEAN[name].map("{:,}".format).str.replace(",", mark) for name in CLEAN.columns[2:]
    }
    return csv(CLEAN.assign(**counts), sep=sep)


def aged(label, first, last):
    return csv(
        CLEAN.assign(age=CLEAN.age.map(lambda x: {0: first, 85: last}.get(x, label.format(x))))
    )


def workbook(table=CLEAN, **options):
    buffer = io.BytesIO()
    table.to_excel(buffer, **options)
    return buffer.getvalue()


def zipped():
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        archive.writestr("counts.csv", TEXT)
    return buffer.getvalue()


def with_totals():
    by_state = CLEAN.groupby("state", as_index=False).sum().assign(age="All ages")
    by_age = CLEAN.groupby("age", as_index=False).sum().assign(state="Total")
    unknown = CLEAN.head(1).assign(age="Not stated")
    return csv(pd.concat([CLEAN, by_state, by_age, unknown]))


def with_country():
    country = CLEAN.groupby("age", as_index=False).sum().assign(state="Sweden")
    return csv(pd.concat([country, CLEAN]))


def with_subheadings():
    parts = [
        f"{state}\n" + csv(rows.iloc[:, 1:], header=False)
        for state, rows in CLEAN.groupby("state", sort=False)
    ]
    return ",".join(CLEAN.columns[1:]) + "\n" + "".join(parts)


SAVINGS = {
    "mark": lambda: TEXT.encode("utf-8-sig"),
    "utf-16 tabs": lambda: csv(sep="\t").encode("utf-16"),
    "utf-16 unmarked": lambda: TEXT.encode("utf-16-le"),
    "crlf": lambda: TEXT.replace("\n", "\r\n"),
    "cr": lambda: TEXT.replace("\n", "\r"),
    "semicolons": lambda: "sep=;\n" + csv(sep=";"),
    "quoted": lambda: csv(quoting=1),
    "spaces": lambda: TEXT.replace(",", " , "),
    "empty column": lambda: TEXT.replace("\n", ",\n"),
    "empty rows": lambda: TEXT.replace("\nRest", "\n,,,,,,\n\nRest"),
    "title and notes": lambda: (
        f"Women, Sweden, 1974\nYear:,1974\n\n{TEXT}\nSource: SCB, 1975\n1) Mid-year"
    ),
    "index": lambda: csv(index=True),
    "index twice": lambda: csv(pd.read_csv(io.StringIO(csv(index=True))), index=True),
    "capitals": lambda: csv(
        CLEAN.rename(columns=lambda name: f" {name.upper()} ".replace("_", " "))
    ),
    "synonyms": lambda: TEXT.replace(
        "state,age,population,births", "Region,Age (years),Pop.,Live births"
    ),
    "units": lambda: TEXT.replace("\n", "\n,years,persons,number,number,persons,persons\n", 1),
    "groups above": lambda: ",,Stock,Events,,Moves,\n" + TEXT,
    "reversed columns": lambda: csv(CLEAN.iloc[:, ::-1]),
    "oldest first": lambda: csv(CLEAN.sort_values("age", ascending=False, kind="stable")),
    "decimal commas": lambda: csv(
        CLEAN.set_index("state").astype(float), index=True, sep=";", decimal=","
    ),
    "thousands commas": lambda: grouped(",", ","),
    "thousands points": lambda: grouped(".", ";"),
    "thousands points, commas": lambda: grouped(".", ","),
    "thousands spaces": lambda: grouped("\u202f", ";"),
    "thousands apostrophes": lambda: grouped("'", "\t"),
    "english ages": lambda: aged("{} years", "<1", "85 and over"),
    "swedish ages": lambda: aged("{} år", "0 år", "85+ år").encode("cp1252"),
    "eurostat ages": lambda: aged("Y{}", "Y_LT1", "Y_GE85"),
    "totals": with_totals,
    "total line": lambda: TEXT + "Total,,1,2,3,4,5\n",
    "total column": lambda: csv(CLEAN.assign(to_total=1)),
    "country": with_country,
    "state written once": lambda: csv(CLEAN.assign(state=CLEAN.state.where(CLEAN.age == 0))),
    "subheadings": with_subheadings,
    "header again": lambda: TEXT.replace(
        "Rest of Sweden,0,", TEXT.split("\n")[0] + "\nRest of Sweden,0,"
    ),
    "one odd spelling": lambda: TEXT.replace("Stockholm,7,", "STOCKHOLM,7,"),
    "states across": lambda: csv(
        CLEAN.pivot(index="age", columns="state")
        .swaplevel(axis=1)[["Stockholm", "Rest of Sweden"]]
        .rename_axis(columns=[None, None]),
        index=True,
    ),
    "xlsx": lambda: workbook(index=False),
    "xlsx offset": lambda: workbook(startrow=3, startcol=2),
    "xlsx merged": lambda: workbook(CLEAN.set_index(["state", "age"])),
    "xlsx as text": lambda: workbook(CLEAN.astype(str), index=False),
    "gzip": lambda: gzip.compress(TEXT.encode()),
    "zip": zipped,
}


@pytest.mark.parametrize("saving", SAVINGS)
def test_same_table(saving, read_text):
    pd.testing.assert_frame_equal(read_text(SAVINGS[saving]()), CLEAN)


def test_clean_file_reads_without_a_word_and_makes_the_model():
    with warnings.catch_warnings(action="error"):
        table = read(PATH)
    assert table.attrs["notes"] == ()
    assert Model.from_counts(table).to_frame().equals(Model.from_counts(CLEAN).to_frame())


def test_every_kind_of_source():
    with PATH.open() as text, PATH.open("rb") as binary:
        sources = [str(PATH), text, binary, io.StringIO(TEXT), memoryview(TEXT.encode())]
        for source in [*sources, CLEAN, CLEAN.set_index(["state", "age"])]:
            pd.testing.assert_frame_equal(read(source), CLEAN)


def test_the_user_is_told_what_was_set_aside(tmp_path):
    file = tmp_path / "counts.csv"
    file.write_text(with_totals())
    told = "counts.csv: Set aside 86 rows whose state is a total: 'Total'."
    with pytest.warns(ReadWarning, match=re.escape(told)) as caught:
        notes = read(file).attrs["notes"]
    assert [warning.filename for warning in caught] == [__file__]
    assert notes[1:] == (
        "Set aside 2 rows whose age is a total: 'All ages'.",
        "Set aside 1 row whose age is unknown: 'Not stated'.",
    )

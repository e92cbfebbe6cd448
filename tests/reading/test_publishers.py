"""Small invented tables, each laid out as a publisher lays out its own."""

import io
import zipfile
from datetime import datetime

import pytest
from openpyxl import Workbook

from mstate import InputError

HMD = """\
Utopia, {} (period 1x1), \tLast modified: 01 Jan 2020;  Methods Protocol: v6 (2017)

  Year          Age             Female            Male           Total
  1958           0             0.020000        0.030000        0.025000
  1958         110+                   .        1.500000        1.500000
"""
PX = """\
CHARSET="ANSI";
TITLE="Defunciones por provincia, "
"edad y sexo";
NOTE="Cifras; DATA= provisionales";
STUB="Provincia","Edad del fallecido";
HEADING="Sexo";
VALUES("Provincia")="Total","Coruña, A";
VALUES[en]("Provincia")="Total","Corunna";
VALUES("Edad del fallecido")="Todas las edades","Menos de 15",
"De 15 y más";
VALUES("Sexo")="Hombres","Mujeres";
DATA=
9 9;9 9;9 9;
3 4;".." 1;3 3;;
"""


def rows(table):
    return [list(table), *table.astype(object).where(table.notna(), None).to_numpy().tolist()]


def book(*sheets, hidden=()):
    made, buffer = Workbook(), io.BytesIO()
    made.remove(made.active)
    for number, cells in enumerate(sheets, start=1):
        sheet = made.create_sheet(f"S{number}")
        sheet.sheet_state = "hidden" if number in hidden else "visible"
        for row in cells:
            sheet.append(row)
    made.save(buffer)
    return buffer.getvalue()


@pytest.mark.parametrize(
    ("title", "name"),
    [
        ("Death rates", "mx"),
        ("Deaths", "deaths"),
        ("Exposure to risk", "exposure"),
        ("Population size", "population"),
    ],
)
def test_hmd(title, name, read_text):
    assert rows(read_text(HMD.format(title))) == [
        ["year", "sex", "age", name],
        [1958, "female", 0, 0.02],
        [1958, "female", 110, None],
        [1958, "male", 0, 0.03],
        [1958, "male", 110, 1.5],
    ]
    assert read_text(HMD.format(title), sex="both")[name].tolist() == [0.025, 1.5]


def test_hmd_change_of_territory(read_text):
    text = "Utopia, Population size\n\nYear Age Female Male\n1959- 0 1 2\n1959+ 0 3 4\n1960 0 5 6\n"
    table = read_text(text, sex="female")
    assert rows(table)[1:] == [[1959, "female", 0, 3], [1960, "female", 0, 5]]
    assert "'1959-'" in table.attrs["notes"][0]


def test_hmd_life_table_keeps_lx_and_Lx_apart(read_text):
    table = read_text("Utopia, Life tables\n\nYear Age mx lx Lx\n1950-1954 0 0.02 100000 98500\n")
    assert rows(table) == [["year", "age", "mx", "lx", "Lx"], [1950, 0, 0.02, 100000, 98500]]


def test_hfd(read_text):
    text = "Utopia, Period fertility rates by year and age\r\nLast modified: 01/01/2020\r\n"
    text += "Year  Age  ASFR\r\n1967  12-  0.00001\r\n1967  13  0.00002\r\n"
    assert rows(read_text(text)) == [["year", "age", "asfr"], [1967, 12, 1e-5], [1967, 13, 2e-5]]


def test_eurostat_tsv_with_an_open_group_that_moves(read_text):
    text = (
        "sex,age,geo\\TIME_PERIOD\t2001 \t2000 \n"
        "F,TOTAL,NA\t9 \t9 \nF,UNK,NA\t0 \t0 \nF,Y1,NA\t2.125 bp\t: c\n"
        "F,Y_LT1,NA\t1 \t4 e\nF,Y_OPEN,NA\t3 \t5 \nT,Y1,NA\t9 \t9 \n"
    )
    assert rows(read_text(text)) == [
        ["state", "year", "sex", "age", "value"],
        ["NA", 2000, "female", 0, 4],
        ["NA", 2000, "female", 1, 5],
        ["NA", 2001, "female", 0, 1],
        ["NA", 2001, "female", 1, 2.125],
        ["NA", 2001, "female", 2, 3],
    ]


@pytest.mark.parametrize(
    "text",
    [
        "STRUCTURE,STRUCTURE_ID,freq,age,sex,geo,TIME_PERIOD,OBS_VALUE,OBS_FLAG\n"
        "dataflow,ESTAT:DEMO_MAGEC(1.0),A,Y_GE85,F,UT,2000,7,p\n",
        "DATAFLOW,LAST UPDATE,age,sex,geo,TIME_PERIOD,OBS_VALUE\n"
        "ESTAT:DEMO_MAGEC(1.0),01/01/20 11:00:00,"
        "Y_GE85:85 years or over,F:Females,UT:Utopia,2000,7\n",
        "STRUCTURE,STRUCTURE_ID,STRUCTURE_NAME,age,Age class,sex,Sex,geo,Geopolitical entity,"
        "TIME_PERIOD,Time,OBS_VALUE,Observation value\n"
        "dataflow,ESTAT:DEMO_MAGEC(1.0),Deaths,Y_GE85,85 or over,F,Females,UT,Utopia,2000,,7,\n",
    ],
)
def test_sdmx(text, read_text):
    assert rows(read_text(text)) == [
        ["state", "year", "sex", "age", "deaths"],
        ["UT", 2000, "female", 85, 7],
    ]


def test_sdmx_of_totals_alone_has_no_ages(read_text):
    table = read_text("age,sex,geo,TIME_PERIOD,OBS_VALUE\nTOTAL,T,UT,2000,7\n")
    assert rows(table) == [["state", "year", "sex", "value"], ["UT", 2000, "total", 7]]


def test_wpp_counts_are_thousands_and_fertility_is_per_thousand(read_text):
    start = (
        "LocID,Notes,ISO2_code,Location,VarID,Variant,Time,MidPeriod,AgeGrp,AgeGrpStart,AgeGrpSpan,"
    )
    row = '\n516,,NA,"Utopia, The",2,Medium,2020,2020.5,20-24,20,5,'
    table = read_text(f"{start}PopMale,PopFemale,PopTotal{row}1.001,2.250,3.251")
    assert rows(table) == [
        ["state", "year", "sex", "age", "population", "variant"],
        ["Utopia, The", 2020, "male", 20, 1001, "Medium"],
        ["Utopia, The", 2020, "female", 20, 2250, "Medium"],
    ]
    table = read_text(f"{start}ASFR,Births{row}123.456,0.5")
    assert (table.asfr[0], table.births[0]) == (0.123456, 500)


def test_pxweb_csv(read_text):
    text = '"Döda efter region, ålder och år"\r\n\r\n'
    text += '"region";"ålder";"kön";"1968";"1969"\r\n"01 Växjö";"0 år";"män";2;..\r\n'
    assert rows(read_text(text.encode("latin-1"))) == [
        ["state", "year", "sex", "age", "deaths"],
        ["01 Växjö", 1968, "male", 0, 2],
        ["01 Växjö", 1969, "male", 0, None],
    ]


def test_pxweb_workbook(read_text):
    cells = [
        ["Deaths by region, age, sex and year"],
        [],
        [None, None, None, "1999", "20001)"],
        ["00 Utopia", "0 years", "men", 1, 2],
        [None, None, "women", 3, ".."],
        [None, "1+ years", "men", 5, 6],
        [None, None, "women", 7, 8],
        [],
        ["Latest update:"],
        ["20210222 09:30"],
    ]
    assert rows(read_text(book(cells), sex="women")) == [
        ["state", "year", "sex", "age", "deaths"],
        ["00 Utopia", 1999, "female", 0, 3],
        ["00 Utopia", 1999, "female", 1, 7],
        ["00 Utopia", 2000, "female", 0, None],
        ["00 Utopia", 2000, "female", 1, 8],
    ]


def test_pc_axis(read_text):
    assert rows(read_text(PX.encode("latin-1"))) == [
        ["state", "sex", "age", "deaths"],
        ["Coruña, A", "male", 0, None],
        ["Coruña, A", "male", 15, 3],
        ["Coruña, A", "female", 0, 1],
        ["Coruña, A", "female", 15, 3],
    ]
    declared = f'CODEPAGE="iso-8859-2";\n{PX}'.replace("Coruña", "Łódź").encode("iso-8859-2")
    assert read_text(declared).state[0] == "Łódź, A"
    with pytest.raises(InputError, match="10 numbers where its labels call for 12"):
        read_text(PX.replace("3 3;;", ";"))


TABLE = [["age", "deaths"], [0, 1.125], [1, 2]]


def test_sheets(read_text):
    cover = [["About these data"], ["Source", "A census"]]
    assert read_text(book(cover, TABLE, TABLE, hidden=[3])).deaths.tolist() == [1.125, 2]
    two = book(TABLE, [["age", "births"], [0, 5]])
    assert read_text(two, sheet="S2").births.tolist() == [5]
    with pytest.raises(InputError, match=r"Several sheets .* sheet='S1'"):
        read_text(two)
    with pytest.raises(InputError, match="Unknown sheet 'S3'"):
        read_text(two, sheet="S3")


def test_workbook_dates_in_place_of_ages(read_text):
    with pytest.raises(InputError, match=r"'2024-09-05' \(row 4\) is a date"):
        read_text(book([*TABLE, [datetime(2024, 9, 5), 3]]))


@pytest.mark.parametrize(
    ("stored", "deaths"), [(b"<v />", None), (b"<v>0</v>", None), (b"<v>3.125</v>", 3.125)]
)
def test_a_formula_needs_its_value(stored, deaths, read_text):
    source, buffer = zipfile.ZipFile(io.BytesIO(book([*TABLE, [2, "=B2+B3"]]))), io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as copy:
        for name in source.namelist():
            part = source.read(name).replace(b"<v></v>", b"<v />").replace(b"<v/>", b"<v />")
            copy.writestr(name, part.replace(b"<v />", stored))
    if deaths:
        assert read_text(buffer.getvalue()).deaths[2] == deaths
    else:
        with pytest.raises(InputError, match=r"Row 4.*never worked out"):
            read_text(buffer.getvalue())


def test_a_code_keeps_the_zeros_that_the_workbook_shows(read_text):
    made, buffer = Workbook(), io.BytesIO()
    for row in (["region", "age", "deaths"], [1, 0, 5]):
        made.active.append(row)
    made.active["A2"].number_format = "000"
    made.save(buffer)
    assert read_text(buffer.getvalue()).state[0] == "001"

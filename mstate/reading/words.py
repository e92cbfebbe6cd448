"""The words that files use for columns, sexes and totals, in English and some other languages."""

import re
import unicodedata
from collections import Counter
from collections.abc import Collection


def plain(text: object) -> str:
    """Lower case, no accents, and one space between words: "Ålder_(år)" is "alder ar"."""
    letters = unicodedata.normalize("NFKD", str(text).casefold().replace("ø", "o"))
    bare = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return " ".join(re.findall(r"[^\W_]+", bare))


def _lookup(**synonyms: str) -> dict[str, str]:
    return {
        word.replace(" ", ""): name for name, words in synonyms.items() for word in words.split(",")
    }


_LABELS = _lookup(
    state="state, region, regions, geo, location, country, area, ref area, county, province,"
    "district, municipality, status, marital status, country or area, state name, region name,"
    "country name, region subregion country or area, lan, kommun, land, bundesland, alue, omrade,"
    "regio, regione, provincia, provincias, pais, pays, civilstand, comunidad,"
    "geopolitical entity reporting",
    origin="origin, orig, from, from state, from region, origin state, origin region, origen",
    destination="destination, dest, to, to state, to region, destination state,"
    "destination region, destino",
    year="year, years, time, period, time period, calendar year, ar, aar, tid, jahr, annee, ano,"
    "anno, periodo, vuosi, jaar, rok",
    cohort="cohort, birth cohort, year of birth, birth year",
    sex="sex, gender, kon, kjonn, sexo, sexe, sesso, geschlecht, sukupuoli, geslacht",
    age="age, ages, age group, age groups, age grp, age class, age band, age interval, x, alder,"
    "aldersgrupp, alter, altersgruppe, edad, eta, idade, ika, leeftijd, wiek",
)
_MEASURES = _lookup(
    population="population, pop, total population, population size, mean population,"
    "mid year population, average population, residents, folkmangd, medelfolkmangd, befolkning,"
    "folkemengde, bevolkerung, poblacion, popolazione, populacao, vaesto, bevolking, inhabitants,"
    "einwohner",
    exposure="exposure, exposures, exposure to risk, person years, population at risk",
    births="births, birth, live births, fodda, levande fodda, fodte, geburten, lebendgeborene,"
    "nacimientos, naissances, nati, nati vivi, nascimentos, geboorten",
    deaths="deaths, death, doda, dode, sterbefalle, gestorbene, defunciones, deces, decessi,"
    "todesfalle, morti, obitos, overledenen",
    arrivals="arrivals, in migrants, in migration, inflow, inflows, inflyttningar, inflyttade",
    departures="departures, out migrants, out migration, outflow, outflows, utflyttningar,"
    "utflyttade",
    migrants="migrants, moves, movers, flow, flows, migrations, transitions",
    mx="mx, nmx, death rate, death rates, mortality rate, mortality rates, central death rate",
    asfr="asfr, fertility rate, fertility rates, age specific fertility rate",
    rate="rate, rates",
    value="value, values, obs value",
)
_SEXES = _lookup(
    female="female, females, f, w, k, women, woman, girls, kvinnor, kvinna, kvinner, kvinder,"
    "frauen, weiblich, femmes, femme, mujeres, mujer, esposas, femmine, naiset, vrouwen",
    male="male, males, m, h, men, man, boys, menn, mænd, manner, mannlich, hommes, homme,"
    "hombres, hombre, varones, esposos, maschi, miehet, mannen",
    total="t, b, both, both sexes, persons, men and women, bada konen, begge kjonn, ambos sexos",
)
_TOTAL = re.compile(
    r"(?:(?:grand|sub) ?)?(?:total[est]?|totaal|tot|sum|summa|samtliga|i alt|insgesamt|gesamt"
    r"|zusammen|ensemble|yhteensa|ogolem)( .*)?|(.* )total|tod[ao]s(?: l[ao]s .*)?|tous ages"
    r"|riket|hela landet|hele landet|whole country"
    r"|all[ae]?(?: (?:ages?|age groups|aldrar|aldre|regions|states|areas|persons|sexes|years))?"
)
_UNKNOWN = re.compile(
    r"(?:age )?(?:unk|unknown|not (?:stated|known|specified|reported)|unspecified|ns|okand"
    r"|uppgift saknas|uoppgitt|uoplyst|unbekannt|inconnu|no consta|desconocid[ao]|tuntematon)"
    r"(?: age| alder)?"
)

LABELS = tuple(dict.fromkeys(_LABELS.values()))
MEASURES = tuple(dict.fromkeys(_MEASURES.values()))
RATES = ("mx", "asfr", "rate")
COUNTS = tuple(name for name in MEASURES if name not in (*RATES, "value"))

FOOTNOTE = re.compile(r"(?: \d\)| ?[*†⁰¹²³⁴-⁹]+\)?)$")
THOUSANDS = re.compile(
    r"(?<!per )\b(?:thousands?|tusental|x ?1 ?000|in 1 ?000|1 ?000s)\b|^1? ?000s?$"
)
# A unit that makes "Deaths (...)" something other than a count of deaths.
OTHER_UNIT = re.compile(
    r"%|‰|(?i:\b(?:per|percent|rates?|log|ln|share|millions?|hundreds)\b)|\b10*.?000"
)
_ABOUT_A_MEASURE = re.compile(
    r"^(?:(?:total|number of|no of|num|n|resident|registered|estimated) )+"
    r"| (?:count|(?:at|on) (?:1 jan\w*|1 july|30 june|31 dec\w*))$"
)
BRACKETS = re.compile(r"[(\[（]([^()\[\]（）]*)[)\]）]")


def squeezed(text: object) -> str:
    """`plain`, without the spaces."""
    return plain(text).replace(" ", "")


def label_name(heading: object) -> str | None:
    """What a column of labels is, from a heading such as "Age group (years)"."""
    if re.fullmatch(r"(?i)to[ _]\W+", str(heading)):  # a state whose name has no letters
        return None
    return _LABELS.get(squeezed(BRACKETS.sub("", FOOTNOTE.sub("", str(heading)))))


def measure_name(heading: str) -> str | None:
    """What a column of numbers is, from a heading such as "Number of deaths"."""
    bare = squeezed(_ABOUT_A_MEASURE.sub("", plain(heading)))
    return _MEASURES.get(bare.removeprefix("numberof").removesuffix("count"))


def variable_name(label: object) -> str | None:
    """The column that a row's label stands for, in a table turned on its side or made long."""
    return str(label) if str(label).startswith("to_") else measure_name(str(label))


def sex(label: object) -> str | None:
    """One of "female", "male" and "total", if the label is a word for it."""
    return "total" if is_total(label) else _SEXES.get(squeezed(label))


def is_total(label: object) -> bool:
    """Whether the label stands for the sum of the others."""
    return bool(_TOTAL.fullmatch(plain(label)))


def says_more_than_total(label: object) -> bool:
    """Whether a total's label has other words, as "Total North" has. It may then be a name."""
    found = _TOTAL.fullmatch(plain(label))
    return bool(found and any(found.groups()))


def is_unknown(label: object) -> bool:
    """Whether the label stands for people who could not be classified."""
    return bool(_UNKNOWN.fullmatch(plain(label)))


class Spelling:
    """Finds the state that a label means, whatever its case and spacing."""

    def __init__(self, states: Collection[str]) -> None:
        self.exact = set(states)
        keys = Counter(map(self._key, states))
        self.loose = {self._key(state): state for state in states if keys[self._key(state)] == 1}

    @staticmethod
    def _key(text: str) -> str:
        return squeezed(text).lstrip("0") or text

    def knows(self, text: str) -> bool:
        return text in self.exact or self._key(text) in self.loose

    def __call__(self, text: str) -> str:
        return text if text in self.exact else self.loose.get(self._key(text), text)

"""What a table's title, preamble or sheet says of its numbers, where its headings say nothing."""

import re

from dronelib.data.readers.headings import KNOWN, amounts_of, only, roles
from dronelib.data.readers.layout import Table
from dronelib.data.readers.reading import Reading, plain, words
from dronelib.data.readers.units import named_in

OTHER_VARIABLE = (
    r"temperatur\w*|sunshine|humidity|wind speed|discharge|pressure|air frost|degrees [cf]"
    r"|\b(stream|river |daily |mean )flow|(river|water) level|horas de sol|brillo solar"
    r"|insola[ct]\w+|heliofania|humedad|umidade|caudal\w*|vazao"
)
"""Words that leave no doubt in a sentence."""
OTHER_NAME = rf"{OTHER_VARIABLE}|\b(flow|level|stage|sun|sol|wind|vento|viento|radia[ct]\w+|snow\w*"
OTHER_NAME += r"|temp|t ?(max|min|mean|avg|med)\w*)\b"
"""And those that leave none as the whole name of a sheet or of a variable."""
OTHER_UNIT = r"m\^?3 ?(/ ?s|s-1)|cumecs?|cfs|\bl/s|°|deg|%|[hk]pa|m/s|km/h|hours|w/m"
NOT_TOTALS = r"number of (rain |wet )?days|rain days|\b([2-9]|[1-9]\d)-month|anomal(y|ies) (of|in)"
STATEMENT = r"(?:\w+\W+)?(parameter|parametro|variable|variavel|element|units?|unidade?)\W+(.+)"
"""A line of a preamble, such as "Units: m3/s" or "dataType,parameter,Flow"."""


def names_another_variable(name: str) -> bool:
    """Whether a name is that of no rain: "Sunshine hours" is, but "Sunshine Coast" is a place."""
    rest, found = re.subn(OTHER_NAME, " ", plain(name).replace("_", " "))
    return bool(found) and words(rest) <= KNOWN | {"de", "do"} and "rain" not in roles(name)


def mentions_another_variable(text: str) -> bool:
    """Whether a title or a file's name speaks of another variable, and not of rain."""
    return bool(re.search(OTHER_VARIABLE, plain(text))) and "rain" not in roles(text)


def _stated_otherwise(lines: list[str]) -> list[str]:
    """The lines that state another variable or its unit; none, if any line states rain's."""
    stated = {line: found[2] for line in lines if (found := re.fullmatch(STATEMENT, plain(line)))}
    if any("rain" in roles(value) or named_in(value) for value in stated.values()):
        return []
    return [line for line, x in stated.items() if re.search(f"{OTHER_NAME}|{OTHER_UNIT}", x)]


def _evidence_against(table: Table, reading: Reading) -> list[str]:
    """Each thing that says that the numbers are no totals of rain, as we would quote it."""
    names = list(table.series.values())
    if amounts_of("rain", [*names, *table.about]) and not table.across:
        return []
    # The last line of a preamble may have been taken for the header.
    if stated := _stated_otherwise([*table.title, " ".join(table.names)[:1000].strip()]):
        return [f"its line {line[:120]!r}" for line in stated]
    of_rain = [line for line in table.title if "rain" in roles(line)]
    if not of_rain and names_another_variable(reading.sheet_name):
        return [f"the name of its sheet, {reading.sheet_name!r},"]
    if not (table.across or names == [""] or all(only(name, "value") for name in names)):
        return []  # the headings name the sites, and the title may be about any of them
    if of_rain:
        found = of_rain if all(re.search(NOT_TOTALS, plain(line)) for line in of_rain) else []
    else:
        found = list(filter(mentions_another_variable, table.title))
    return [f"its title, {line[:120]!r}," for line in found]


def check(table: Table, reading: Reading) -> None:
    """Refuse a table that is said not to be rain, unless a heading or the user says that it is."""
    if reading.kind == "rain" and not reading.units and (said := _evidence_against(table, reading)):
        raise ValueError(
            f"{said[0]} says that it holds no monthly or daily totals of rain. Export those; or if "
            "that misleads, give --units."
        )

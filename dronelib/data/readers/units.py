"""Units of water and temperature, to millimetres per step and °C."""

import re
from collections.abc import Sequence
from typing import Any

from dronelib.data.readers.headings import KINDS, roles
from dronelib.data.readers.reading import Reading, choices, plain
from dronelib.methods.core.units import tidy, to_celsius, water

DEPTH = r"[ -]?(mm|cm|inch(es)?|millimet\w+|milimetros|polegadas|pulgadas)\b"
LIMIT = r"(?:[<>≤≥]=?|\b(?:than|below|under|above|over|least|nearest|resolution(?: of|:)?))"
AMOUNT = re.compile(
    rf"(?<![\w.,/])(?!0[.,]0?1\D)\d{{1,3}}([.,]\d+)?{DEPTH}|{LIMIT} ?0[.,]1{DEPTH}", re.I
)
"""An amount in a sentence, such as "70mm in a day" or "a 5 inch gauge", which states no unit.

"0.1 mm" is a unit, unless it is given as a limit.
"""


def named_in(text: str) -> str | None:
    """A unit of water that a heading or a line of a title names."""
    text = re.sub(r"(yy|dd|hh)\W?mm|mm\W?(yy|dd)|\bmm ?[=:] ?m(onth|es|inute)", " ", tidy(text))
    bracketed = [part.strip() for part in re.findall(r"[(\[]([^()\[\]]*)", text)]
    loose = (
        r"(?<![a-z])((?:0[.,]1 ?|1/10 ?|tenths? of a? ?)?(?:mm|millimet[er]{2}s?|milimetros)"
        r"(?: ?/ ?[a-z]+| per [a-z]+)?|cm|inch(?:es)?|polegadas|pulgadas|(?<=_)in$)(?![a-z])"
    )
    found = [*bracketed, *re.findall(loose, text.replace("_day", "/day"))]
    # In a table, metres are a station's height, and metres a second are the wind.
    return next(
        (unit for unit in found if (known := water(unit)) and known.millimetres < 1000), None
    )


def _in_title(title: Sequence[str], names: Sequence[str], kind: str) -> set[str]:
    """The units on lines that speak of these columns; else of the variable; else of no other."""
    said = {line: unit for line in title if (unit := named_in(AMOUNT.sub(" ", line)))}
    named = "|".join(re.escape(name) for name in names[:50] if name) or "$^"
    for lines in (
        [line for line in said if re.search(rf"(?<!\w)({named})(?!\w)", line)],
        [line for line in said if kind in roles(line)],
        [line for line in said if not roles(line) & set(KINDS) and "snow" not in plain(line)],
    ):
        if lines:
            return {said[line] for line in lines}
    return set()


def stated(headings: Sequence[str], title: Sequence[str], reading: Reading) -> str | None:
    """The unit that the columns' own headings name, or else the title."""
    named = {unit for heading in headings if (unit := named_in(heading))}
    named = named or _in_title(title, headings, reading.kind)
    if len({water(unit) for unit in named}) > 1:
        raise ValueError(
            f"it names different units, {sorted(named)}. Read one kind of column at a time, with "
            "--columns, or say which unit holds, with --units."
        )
    if named:
        reading.note(f"The unit is {min(named)!r}, as the file says.")
    return min(named, default=None)


def is_depth(unit: str) -> bool:
    """Whether a unit is one of water that does not say over what time it fell."""
    return bool((known := water(unit)) and known.per_day is None)


def convert(values: Any, unit: str, days: Any, step: str, reading: Reading) -> Any:
    """Convert values that each cover `days`. Soil water keeps its unit, since only ranks count."""
    if reading.kind == "soil":
        return values
    if reading.kind == "temperature":
        if (converted := to_celsius(values, unit)) is not None:
            return converted
        raise ValueError(
            f"{unit!r} is not a unit of temperature. Give {choices(units=['C', 'K', 'F'])}."
        )
    known = water(unit)
    if known is None or (known.per_day == 0 and step != "MS"):
        raise ValueError(
            f"{unit!r} is not a unit of water that fits these dates. If the values are rain, "
            "give their true unit with --units: mm, cm, m, in, mm/day or kg m-2 s-1."
        )
    if known.per_day:
        return values * (known.millimetres * known.per_day * days)
    return values if known.millimetres == 1 else values * known.millimetres

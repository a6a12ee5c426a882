"""Units of water and temperature, to millimetres per step and °C."""

import re
from typing import Any

from dronelib.data.readers.reading import Reading, option, plain

DEPTHS = {
    r"(0[.,]1|1/10|tenths? ?(of)? ?a?) ?mm": 0.1,
    r"mm|millimet(er|re)s?|milimetros?|kg ?/? ?m ?-?2|l ?/ ?m2": 1.0,
    r"cm|centimet(er|re)s?|centimetros?": 10.0,
    r"in|inch|inches|polegadas?|pulgadas?": 25.4,
    r"m|met(er|re)s?|m of water equivalent": 1000.0,
}
PER_DAY = {r"s|sec|second": 86400.0, r"h|hr|hour": 24.0, r"d|day|dia": 1.0, r"mon|month|mes": None}
DEGREES = {
    r"k|kelvin": (273.15, 1.0),
    r"(°|deg(rees?)?)?[ _]?(c|celsius)": (0.0, 1.0),
    r"(°|deg(rees?)?)?[ _]?(f|fahrenheit)": (32.0, 1.8),
}


def _tidy(unit: str) -> str:
    return re.sub(
        r"\s+",
        " ",
        re.sub(r"\*\*|\^|(?<=[a-z\d])[.*](?=[a-z])", " ", plain(unit).replace("−", "-")),
    ).replace(" -", "-")


def _water(unit: str) -> tuple[float, str] | None:
    """Millimetres per unit, and the pattern of the time that it is a rate over, if any."""
    for depth, millimetres in DEPTHS.items():
        for per in ["", *PER_DAY]:
            rate = rf" ?((/|per |por ) ?({per})|({per}) ?-1)" if per else ""
            if re.fullmatch(f"({depth}){rate}", _tidy(unit)):
                return millimetres, per
    return None


def named_in(text: str) -> str | None:
    """A unit of water that a heading or a title names."""
    text = _tidy(text)
    bracketed = [part.strip() for part in re.findall(r"[(\[]([^)\]]*)", text)]
    loose = (
        r"(?<![a-z])((?:0[.,]1 ?|tenths? of a? ?)?mm(?: ?/ ?[a-z]+)?"
        r"|cm|inch(?:es)?|polegadas|pulgadas|(?<=_)in$)(?![a-z])"
    )
    found = next(
        (
            unit
            for unit in [*bracketed, *re.findall(loose, text.replace("_day", "/day"))]
            if _water(unit)
        ),
        None,
    )
    return (
        None if found in ("m", "metres", "meters") else found
    )  # in a table that is the station's height


def of_table(headings: list[str], title: str, reading: Reading) -> str:
    """The option; else what the headings or the title name; else millimetres, or °C."""
    if reading.units or not reading.summed:
        return reading.units or "°C"
    named = {unit for heading in headings if (unit := named_in(heading))}
    if len({_water(unit) for unit in named}) > 1:
        raise ValueError(
            f"its columns have different units, {sorted(named)}. Read one kind at a time, with "
            "--columns."
        )
    unit = min(named, default=None) or named_in(title)
    reading.note(
        f"The unit is {unit!r}, as the file says."
        if unit
        else "The file names no unit: amounts are taken as mm (--units sets another)."
    )
    return unit or "mm"


def convert(values: Any, unit: str, days: Any, step: str, reading: Reading) -> Any:
    """Convert values that each cover `days`. Soil water keeps its unit, since only ranks count."""
    if reading.kind == "soil":
        return values
    if reading.kind == "temperature":
        for pattern, (zero, size) in DEGREES.items():
            if re.fullmatch(pattern, plain(unit)):
                return (values - zero) / size
        raise ValueError(
            f"{unit!r} is not a unit of temperature. Give one of C, K and F, as in "
            f"{option('units', 'C')}."
        )
    water = _water(unit)
    if water is None or (water[1] and PER_DAY[water[1]] is None and step != "MS"):
        raise ValueError(
            f"{unit!r} is not a unit of water that fits these dates. Give mm, cm, m, in, mm/day "
            f"or kg m-2 s-1, as in {option('units', 'mm')}."
        )
    per_day = PER_DAY.get(water[1])
    return values * (water[0] * per_day * days if per_day else water[0])

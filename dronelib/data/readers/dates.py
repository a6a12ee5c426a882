"""Dates as people write them, in English, Portuguese and Spanish."""

import datetime as dt
import re
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import pandas as pd

from dronelib.data.readers.reading import Reading, choices, plain

MONTHS = [
    "january janeiro enero",
    "february fevereiro febrero",
    "march marco marzo",
    "april abril",
    "may maio mayo",
    "june junho junio",
    "july julho julio",
    "august agosto",
    "september setembro septiembre setiembre",
    "october outubro octubre",
    "november novembro noviembre",
    "december dezembro diciembre",
]
_NUMBERS = {
    name[:length]: i + 1
    for i, names in enumerate(MONTHS)
    for name in names.split()
    for length in range(3, len(name) + 1)
}
YEARS = range(1600, 2500)
ORDERS = {
    "y?": "ym",
    "ym": "ym",
    "?y": "my",
    "m?": "my",
    "my": "my",
    "y??": "ymd",
    "ym?": "ymd",
    "?my": "dmy",
    "?m?": "dmy",
    "m?y": "mdy",
    "m??": "mdy",
    "??y": "??y",
    "???": "???",
}
"""The order of a date whose parts have these roles. In the last two, the other dates must tell."""
CLOCK = re.compile(
    r"(?:[t\s,]+|(?<=\d)t)(\d\d?):(\d\d)(?::\d\d(?:[.,]\d+)?)?\s*([ap]\.?m\.?)?\s*(z|utc|gmt|[+-]\d\d:?\d*)?$"
)
FILLERS = re.compile(
    r"\b(de|del|of|(mon|tues?|wed(nes)?|thu(rs)?|fri|sat(ur)?|sun)(day)?)\b|(?<=\d)(st|nd|rd|th|o)\b"
)


class Written(NamedTuple):
    """A date's numbers in the order written, and what each is where the form tells."""

    numbers: tuple[int, ...]
    order: str
    """Such as "ymd" or "my"; "??y" for 01/02/1981, and "???" for 01/02/81."""
    minute: int
    """Of the day; 0 if no time is written."""
    utc: bool


def month_number(text: str) -> int | None:
    """The month that a name or its abbreviation stands for."""
    return _NUMBERS.get(plain(text).rstrip("."))


def minute_of(text: str) -> int | None:
    """The minute of the day that "7", "07:30", "0730" or "0730 UTC" stands for."""
    found = re.fullmatch(r"(\d\d??)(?:[:h]?(\d\d)(?::\d\d)?)?(?:\.0|h|z| ?utc)?", plain(text))
    minute = 60 * int(found[1]) + int(found[2] or 0) if found else -1
    return minute if 0 <= minute <= 1440 else None


def parse(text: str) -> Written | None:
    """Split one date, or return None if it is not one."""
    if not 5 <= len(text) <= 45:
        return None
    text = plain(text).lstrip("'")
    if packed := re.fullmatch(r"(\d{4}[01]\d[0-3]\d)([0-2]\d):?([0-5]\d)?", text):
        text = f"{packed[1]} {packed[2]}:{packed[3] or '00'}"
    clock = CLOCK.search(text) if ":" in text else None
    if not (day := _parse_day(text[: clock.start()] if clock else text)):
        return None
    if not clock:
        return Written(*day, 0, False)
    hour = int(clock[1])
    if half_of_day := clock[3]:
        hour = hour % 12 + (12 if half_of_day.startswith("p") else 0)
    utc = bool(re.match(r"z|utc|gmt|\+00", clock[4] or ""))
    return Written(*day, 60 * hour + int(clock[2]), utc)


def _role(part: str) -> str:
    """What a part of a date is: "m" a month's name, "y" a year, "?" a short number, "!" none."""
    if part in _NUMBERS:
        return "m"
    if not part.isdigit():
        return "!"
    if len(part) == 4 and int(part) in YEARS:
        return "y"
    return "?" if len(part) <= 2 else "!"


@lru_cache(maxsize=100_000)
def _parse_day(body: str) -> tuple[tuple[int, ...], str] | None:
    body = re.sub(r"^x(?=\d{4}\D\d)", "", body)  # R's way to make a name of a date
    if re.fullmatch(r"\d{6}(\d\d)?", body):
        body = "-".join(filter(None, [body[:4], body[4:6], body[6:]]))
    elif re.fullmatch(r"\d+[.,]\d+", body) and not re.fullmatch(
        r"[01]\d\.\d{4}|\d{4}\.[01]\d", body
    ):
        return None
    body = FILLERS.sub(" ", re.sub(r"(?<=\d{4})m(?=\d)|[年月日년월일]", " ", body))
    parts = re.findall(r"\d+|[a-z]+", body)
    if len(parts) not in (2, 3) or re.search(r"[^\w\s,./\-–—‐−]|^[-–—−]", body):
        return None
    roles = "".join(map(_role, parts))
    if roles not in ORDERS or (roles == "???" and "," in body):
        return None
    return tuple(_NUMBERS.get(part) or int(part) for part in parts), ORDERS[roles]


def year_span(text: str) -> tuple[int, bool] | None:
    """The first year of "1981" or "1980/81", and whether it is such a pair."""
    if len(text) > 25:
        return None
    # A spreadsheet may have formatted it as an amount: 1.981E+03, or 1,981.
    if re.fullmatch(r"[12]([.,]\d+)?[eE]\+?0?3", text):
        text = f"{float(text.replace(',', '.')):g}"
    text = re.sub(r"^([12])[\s.,](?=\d{3}([.,]0+)?$)", r"\1", text)
    found = re.fullmatch(r"(\d{4})(?:[.,]0+|\s*[/\-–_]\s*(\d{4}|\d\d))?", text)
    if (
        not found
        or int(found[1]) not in YEARS
        or (found[2] and int(found[2]) % 100 != (int(found[1]) + 1) % 100)
    ):
        return None
    return int(found[1]), bool(found[2])


def from_serial(text: str) -> str:
    """A spreadsheet's day number as an ISO date; anything else unchanged."""
    found = re.fullmatch(r"(\d{3,5})([.,]0+)?", text)
    return (dt.date(1899, 12, 30) + dt.timedelta(int(found[1]))).isoformat() if found else text


def is_date(text: str) -> bool:
    """Whether a cell is a date."""
    return parse(text) is not None


def is_key(text: str) -> bool:
    """Whether a cell could place its row in time."""
    return bool(parse(text) or year_span(text) or re.fullmatch(r"\d{5}", text))


def _only_possible_order(doubtful: pd.Series, reading: Reading) -> str:
    """The one order in which all dates such as 01/02/1981 can be read."""
    numbers = np.array([parse(text).numbers for text in doubtful])  # type: ignore[union-attr]
    orders = ["dmy", "mdy"] + (["ymd"] if numbers[:, 2].max() <= 31 else [])
    fits, monthly = [], []
    for order in orders:
        year, month, day = (numbers[:, order.index(part)] for part in "ymd")
        if month.max() <= 12 and day.min() >= 1 and day.max() <= 31:
            fits.append(order)
            # A monthly record always has the same day, and runs through the months.
            if np.ptp(day) == 0 and len(set(month)) > 2 and np.ptp(year) > 0:
                monthly.append(order)
    fits = monthly or fits
    if not fits:
        too_high = (numbers[:, :2] > 12).sum(axis=0)  # to be a month, in first and in second place
        likely_month = 1 if too_high[0] > too_high[1] else 0
        line = doubtful.index[numbers[:, likely_month].argmax()]
        raise ValueError(
            f"line {line}: the date {doubtful[line]!r} cannot be read in the same order as the "
            "others. Write them all alike."
        )
    if len(fits) > 1:
        raise ValueError(
            f"line {doubtful.index[-1]}: a date such as {doubtful.iloc[-1]!r} can be read as "
            f"{' or '.join(fits)}. Say which: {choices(date_order=fits)}."
        )
    reading.note(
        f"Dates are {'/'.join({'d': 'day', 'm': 'month', 'y': 'year'}[c] for c in fits[0])}."
    )
    return fits[0]


def read(column: pd.Series, reading: Reading) -> pd.DataFrame:
    """The `year`, `month`, `day`, `minute` and `utc` of each line. A missing day is the 1st."""
    codes, texts = pd.factorize(column.to_numpy(object))
    distinct = column.drop_duplicates()
    doubtful = distinct[["?" in parse(text).order for text in texts]]  # type: ignore[union-attr]
    if len(doubtful):
        reading.applied.add("date_order")
    order = reading.date_order or (_only_possible_order(doubtful, reading) if len(doubtful) else "")
    rows, this_year = np.empty((len(texts), 5), np.int16), dt.date.today().year
    for row, each in zip(rows, filter(None, map(parse, texts)), strict=True):
        part = dict(zip(order if "?" in each.order else each.order, each.numbers, strict=True))
        if part["y"] < 100:
            part["y"] = this_year - (this_year - part["y"]) % 100
            reading.note("Two-digit years are taken as the latest that are not in the future.")
        row[:] = part["y"], part["m"], part.get("d", 1), each.minute, each.utc
    return pd.DataFrame(rows[codes], column.index, ["year", "month", "day", "minute", "utc"])

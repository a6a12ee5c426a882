"""ANA's replies: whether one is proper, and its months as lines of an export of HidroWeb."""

import re
from contextlib import suppress
from functools import cache
from pathlib import Path
from xml.etree import ElementTree
from xml.parsers import expat

from dronelib.data.providers.provider import ProviderError
from dronelib.methods.core.units import WETTEST

NO_DATA = "Sem dados"
DAYS = [f"Chuva{day:02d}" for day in range(1, 32)]
FIELDS = ["Total", "TotalStatus", *DAYS, *(f"{day}Status" for day in DAYS)]
HEADER = ";".join(["EstacaoCodigo", "NivelConsistencia", "Data", *FIELDS])
MOST_A_MONTH = 2500
"""In mm, and far above any month in Ceará."""
DAY_CODES = (888, 999)
"""FUNCEME, which runs most of the gauges, writes these for a day with no value."""
NUMBER = re.compile(r"\d*\.?\d+(e-\d+)?", re.I)
MONTH = re.compile(r"(19|20)\d\d-(0[1-9]|1[0-2])")


def months_of(reply: Path, code: str) -> list[ElementTree.Element]:
    """A reply's elements for each month and level. "No data" is a proper reply, with none."""
    try:
        root = ElementTree.parse(reply).getroot()
    except ElementTree.ParseError as error:
        raise ProviderError("the reply is not XML") from error
    errors = [each.text or "" for each in root.iter("Error")]
    months = list(root.iter("SerieHistorica"))
    if not root.tag.endswith("DataTable") or not all(NO_DATA in each for each in errors):
        said = " ".join(errors or "".join(root.itertext()).split())[:200]
        raise ProviderError(f"the service answered {said!r}")
    named = {month.findtext("EstacaoCodigo", "").lstrip("0") for month in months}
    if others := named - {code.lstrip("0")}:
        raise ProviderError(f"we asked for gauge {code}, and got gauge {others.pop()!r}")
    if months and not any(field.tag in ("Total", *DAYS) for month in months for field in month):
        if any(field.tag.startswith(("Cota", "Vazao")) for field in months[0]):
            raise ProviderError("the reply holds a river's record, and no rain")
        return []
    return months


def count_months(reply: Path, code: str) -> int:
    """The length of `months_of`. The usual reply needs no tree, which takes 40 s for all gauges."""
    raw = reply.read_bytes()
    named = re.findall(rb"<EstacaoCodigo>0*(\d+)<", raw)
    of_this_gauge = set(named) == {code.lstrip("0").encode()}
    if of_this_gauge and b"<Total>" in raw and b"</DataTable>" in raw and b"<Error" not in raw:
        with suppress(expat.ExpatError):
            expat.ParserCreate(namespace_separator=" ").Parse(raw, True)
            return len(named)
    return len(months_of(reply, code))


@cache
def _is_amount(text: str, of_a_day: bool = True) -> bool:
    """Whether a field is empty, or holds rain that is possible."""
    if not NUMBER.fullmatch(text):
        return not text
    if of_a_day:
        return float(text) <= WETTEST["D"] and float(text) not in DAY_CODES
    return float(text) <= MOST_A_MONTH


def _screen(fields: dict[str, str]) -> list[str]:
    """Empty the amounts of a month that cannot be rain, and give them as they were written."""
    wrong = [day for day in DAYS if not _is_amount(fields.get(day, ""))]
    in_the_total = any(NUMBER.fullmatch(fields[day]) for day in wrong)  # as a day of 888 would be
    if not _is_amount(fields.get("Total", ""), of_a_day=False):
        wrong.append("Total")
    written = [f"{name} {fields[name]!r}" for name in wrong]
    fields.update(dict.fromkeys(wrong, ""))
    if in_the_total:
        fields["Total"] = ""
    return written


def lines_of(reply: Path, code: str) -> tuple[list[str], list[str]]:
    """The lines of an export under HEADER, and words for each value that was screened out."""
    lines, screened = [], []
    for month in months_of(reply, code):
        fields = {field.tag: (field.text or "").strip() for field in month}
        date, level = fields.get("DataHora", "")[:7], fields.get("NivelConsistencia", "1")
        if not MONTH.fullmatch(date):
            screened.append(f"{code} a month dated {date!r}")
            continue
        screened += [f"{code} {date} {value}" for value in _screen(fields)]
        cells = [fields.get(name, "") for name in FIELDS]
        lines.append(";".join([code, level, f"{date}-01", *cells]))
    return lines, screened

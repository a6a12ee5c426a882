"""Amounts as people write them: decimal marks, traces and missing-value codes."""

import re
from collections.abc import Collection

import numpy as np
import pandas as pd

from dronelib.data.readers.reading import Reading, option, plain

PUNCTUATION = r"[-–—_.*?/]*"
BLANKS = re.compile(
    rf"{PUNCTUATION}|na|n/a|n\.a\.?|#n/?[ad]|<na>|nan|null|none|m|missing"
    r"|s/d|sd|n/?d|no ?data|falha|\\n"
)
TRACES = re.compile(r"t|tr\.?|trace|traco|traza|trazas|ip|<\s*0[.,]\d+")
CODES = re.compile(r"-9{2,}(\.9*)?|-9\.9+|9{4,}(\.9*)?|-32768|-8888?")
"""No amount of rain is written so."""
SUSPECTS = (99, 99.9, 99.99, 888, 999, 999.9, 999.99)
"""Common codes that could also be rain."""
EXPONENT = r"(e[+-]?\d+)?"


def _bare(text: str) -> str:
    text = plain(text).replace("−", "-").lstrip("'")
    return re.sub(r"(?<=\d)[\s'’_](?=\d{3}\b)|(?<=\d)\s*mm$", "", text)


def _value(text: str, mark: str) -> float | None:
    """The number under one decimal mark; the other may only group thousands."""
    if re.fullmatch(r"-?\d\.\d{16}e[+-]\d+", text):  # a workbook's own number
        return float(text)
    group = "," if mark == "." else "."
    whole = rf"(\d+|[1-9]\d{{0,2}}(\{group}\d{{3}})+)"
    if re.fullmatch(rf"[+-]?({whole}(\{mark}\d*)?|\{mark}\d+){EXPONENT}", text):
        return float(text.replace(group, "").replace(mark, "."))
    return None


def is_number(text: str) -> bool:
    """Whether a cell is a number under either decimal mark."""
    return any(_value(_bare(text), mark) is not None for mark in ".,")


def rough(cell: str) -> float:
    """A cell's number under whichever decimal mark fits; NaN for a code, or for no number."""
    text = _bare(cell)
    value = next((x for mark in ".," if (x := _value(text, mark)) is not None), np.nan)
    return np.nan if CODES.fullmatch(f"{value:g}") or np.isinf(value) else value


def _decimal_mark(texts: pd.Series, reading: Reading) -> str:
    point, comma = (
        texts.map(lambda text, mark=mark: _value(text, mark)).astype(float) for mark in ".,"
    )
    coded = point.map(lambda x: bool(CODES.fullmatch(f"{x:g}")))  # codes often keep their point
    for_point, for_comma = (
        texts[point.notna() & comma.isna() & ~coded],
        texts[comma.notna() & point.isna()],
    )
    if len(for_point) and len(for_comma):
        raise ValueError(
            f"line {for_point.index[0]} has {for_point.iloc[0]!r} but line {for_comma.index[0]} "
            f"has {for_comma.iloc[0]!r}. Use one decimal mark throughout."
        )
    either = texts[point.notna() & comma.notna() & (point != comma)]
    if len(either) and not len(for_point) and not len(for_comma):
        raise ValueError(
            f"line {either.index[0]}: {either.iloc[0]!r} may have a decimal mark or a thousands "
            f"mark. Name the decimal mark: {option('decimal', '.')} or {option('decimal', ',')}."
        )
    if len(for_comma):
        reading.note("The decimal mark is a comma.")
    return "," if len(for_comma) else "."


def _not_a_number(line: object, cell: str) -> ValueError:
    if re.search(r"\d", cell) and not cell.startswith(
        "#"
    ):  # perhaps an amount with a flag, which must not become a gap
        cure = "Write the amount alone, and any mark in a column of its own."
    else:
        cure = (
            f"Correct it; or if it means no data, give {option('missing', cell)}; or if it means "
            f"no rain, {option('dry', cell)}."
        )
    return ValueError(f"line {line}: {cell!r} is not a number. {cure}")


def _negative(line: object, cell: str, values: pd.Series) -> ValueError:
    below = values[values < 0]
    if below.nunique() > 3:
        cure = (
            "So many values are negative that the column may hold anomalies, or another variable."
        )
    elif below.min() >= -1 and len(below) > max(1, 0.01 * len(values)):
        cure = (
            f"It occurs {len(below)} times, as a code for a trace would. Look it up in the "
            f"agency's notes. Give {option('dry', cell)} for a trace, or "
            f"{option('missing', cell)} for no data."
        )
    else:
        cure = f"Correct it, or if it means no data, give {option('missing', cell)}."
    return ValueError(f"line {line}: rain cannot be negative ({cell}). {cure}")


def read(cells: pd.DataFrame, reading: Reading, traces: Collection[str] = ()) -> pd.DataFrame:
    """Turn cells, indexed by their line, into numbers. `traces` are further codes for a trace."""
    codes, distinct = pd.factorize(cells.to_numpy(object).ravel("F"))
    first = np.empty(len(distinct), int)
    first[codes[::-1]] = np.tile(cells.index, cells.shape[1])[::-1]
    texts = pd.Series([_bare(cell) for cell in distinct], first, dtype=object)
    mark = reading.decimal or _decimal_mark(texts, reading)
    given = {_bare(str(code)) for code in reading.missing or ()}
    given_values = {_value(code, ".") for code in given} | {_value(code, mark) for code in given}
    dry = {_bare(str(each)) for each in reading.dry or ()}
    dry_values = {_value(each, mark) for each in dry}
    values, coded, counts = np.empty(len(distinct)), [], np.bincount(codes)
    for i, (cell, (line, text)) in enumerate(zip(distinct, texts.items(), strict=True)):
        value = float(text) if CODES.fullmatch(text) else _value(text, mark)
        if text in dry or (value is not None and value in dry_values):
            reading.note(f"{cell!r} counts as no rain.")
            value = 0.0
        elif (
            text in given
            or BLANKS.fullmatch(text)
            or (value is not None and (value in given_values or CODES.fullmatch(f"{value:g}")))
        ):
            coded += [cell] if cell else []
            if text not in given and re.fullmatch(PUNCTUATION, text):
                reading.marks[cell] += int(counts[i])
            value = np.nan
        elif TRACES.fullmatch(text) or text in traces:
            reading.note("Trace amounts count as zero.")
            value = 0.0
        elif value is None or np.isinf(value):
            raise _not_a_number(line, cell)
        values[i] = value
    if reading.kind == "rain" and (values < 0).any():
        at = (values < 0).argmax()
        raise _negative(first[at], distinct[at], pd.Series(values[codes]))
    if coded:
        reading.note(f"Read as missing: {', '.join(map(repr, coded[:10]))}.")
    return pd.DataFrame(
        values[codes].reshape(cells.shape, order="F"), cells.index, cells.columns, copy=False
    )


def decimals(values: np.ndarray) -> int:
    """How many decimals the amounts need, up to 3."""
    known = pd.unique(values[values > 0])
    return next((n for n in range(3) if np.allclose(known, known.round(n), 0, 1e-7)), 3)

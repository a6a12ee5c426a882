"""From a table's numbers to entries: a row for each, with its line, station and date."""

import numpy as np
import pandas as pd

from dronelib.data.readers import dates, numbers
from dronelib.data.readers.layout import Table
from dronelib.data.readers.reading import Reading, each, option, words
from dronelib.data.readers.steps import month_lengths


def _is_pair(label: str) -> bool:
    return bool((span := dates.year_span(label)) and span[1])


def _whole(column: pd.Series, what: str) -> pd.Series:
    def number(cell: str) -> float | None:
        if what == "hour":
            return dates.minute_of(cell)
        return (dates.month_number(cell) if what == "month" else None) or numbers.rough(cell)

    values = each(column, number, float)
    if (bad := ~values.between(0, 1440) | (values % 1 != 0)).any():
        raise ValueError(
            f"line {bad.idxmax()}: {column[bad.idxmax()]!r} is no {what}. Correct or remove "
            "the line."
        )
    return values.astype(np.int16)


def line_dates(table: Table, reading: Reading) -> pd.DataFrame:
    """The year, month, day and minute of each line, as far as its key columns say."""
    keys, body = table.keys, table.body
    if "date" in keys:
        when = dates.read(body[keys["date"]], reading)
    else:
        start = {"year": 0, "month": 1, "day": 1, "minute": 0, "utc": 0}
        when = pd.DataFrame(start, body.index, dtype=np.int16)
    if "year" in keys:
        when["year"] = each(
            body[keys["year"]], lambda cell: (dates.year_span(cell) or [0])[0], np.int16
        )
        hydrological = {"water", "hydrological", "hidrologico"} & words(
            table.headings[keys["year"]]
        )
        if table.across != "month" and (hydrological or each(body[keys["year"]], _is_pair).any()):
            raise ValueError(
                "its years are water years, but nothing says in which month they start. Give "
                "calendar years, or a date column."
            )
    parts = {
        part: _whole(body[column], part)
        for part, column in keys.items()
        if part not in ("date", "year")
    }
    when = when.assign(**{part: parts[part] for part in {"month", "day"} & set(parts)})
    if "hour" in parts:
        when["minute"] = parts["hour"]
    if "dekad" in parts and "day" not in parts and parts["dekad"].isin([1, 2, 3]).all():
        when["day"] = 10 * parts["dekad"] - 9
    if "doy" in parts:
        new_year = (when["year"].to_numpy(int) - 1970).astype("M8[Y]")
        day = pd.DatetimeIndex(new_year + (parts["doy"].to_numpy(int) - 1).astype("m8[D]"))
        when["month"], when["day"] = day.month, np.where(day.year == when["year"], day.day, 0)
    return when


def _year_shifts(listed: list[int], labels: pd.Series, reading: Reading) -> np.ndarray:
    """By month from 1 to 12, how many years it lies after the first year of its label.

    The months are `listed` as the table has them, and `labels` are its years, by their lines.
    """
    backwards = (np.diff(listed) % 12 == 11).all()
    months, shifts = np.array(listed[::-1] if backwards else listed), np.zeros(13, np.int16)
    paired = each(labels, _is_pair)
    if len(set(months)) < months.size:
        raise ValueError(
            "the header names a month twice. Keep one block of months, with a column for the "
            "station."
        )
    turns = np.r_[0, np.cumsum(np.diff(months) < 0)]
    if turns[-1] > 1 and not paired.any():  # not in the order of any year, as when sorted by name
        return shifts
    if paired.any() and (turns[-1] != 1 or not paired.all()):
        raise ValueError(
            f"line {paired.idxmax()}: {labels[paired].iloc[0]!r} spans two years, but the "
            "months or the other years do not. Label all years alike, and order the months as in "
            "the water year."
        )
    if turns[-1] == 1 and not paired.any():
        if reading.water_year is None:
            raise ValueError(
                f"the months run across New Year, so {labels.iloc[0]} may be the year in which "
                "they start or the one in which they end. Say which: "
                f"{option('water_year', 'start')} or {option('water_year', 'end')}."
            )
        reading.applied.add("water_year")
        if reading.water_year == "end":
            turns -= 1
    if turns.any():
        reading.note(f"The years are water years, which start in month {months[0]}.")
    shifts[months] = turns
    return shifts


def _column_dates(table: Table, when: pd.DataFrame, reading: Reading) -> dict[str, np.ndarray]:
    """Each part of the date, in a shape that broadcasts to (column, line)."""
    found = {part: when[part].to_numpy()[None] for part in when}
    numbered = np.array(list(table.parts.values()), np.int16)[:, None]
    if table.across == "month":
        shifts = _year_shifts(list(table.parts.values()), table.body[table.keys["year"]], reading)
        return found | {"month": numbered, "year": found["year"] + shifts[numbered]}
    header_line = table.body.index[0] - 1
    labels = table.names[list(table.parts)].set_axis([header_line] * len(table.parts))
    if table.across == "year":
        shifts = _year_shifts(when["month"].unique().tolist(), labels, reading)
        return found | {"year": numbered + shifts[found["month"]]}
    if table.across == "date":
        across = dates.read(labels, reading)
        return {part: across[part].to_numpy()[:, None] for part in across}
    return found | {"day": {"day": numbered}, "hour": {"minute": 60 * numbered}}.get(
        table.across, {}
    )


def refuse_repeated(names: pd.Index) -> None:
    """Refuse two columns with one station's name."""
    if names.has_duplicates:
        raise ValueError(
            f"two columns are both headed {names[names.duplicated()][0]!r}. Give each station "
            "its own name."
        )


def stations(table: Table, default: str) -> tuple[np.ndarray, list[str]]:
    """The stations' numbers, in a shape that broadcasts to (column, line); and their names."""
    if table.site is not None:  # merged cells name a station once
        names = each(table.body[table.site], lambda cell: " ".join(cell.split()) or None, object)
        codes, labels = pd.factorize(names.ffill().fillna(default))
        return codes.astype(np.int32)[None], labels.tolist()
    labels = pd.Index([name or default for name in table.series.values()])
    if table.across:
        return np.zeros((1, 1), np.int32), labels[:1].tolist()
    refuse_repeated(labels)
    return np.arange(len(labels), dtype=np.int32)[:, None], labels.tolist()


def of(
    table: Table, values: pd.DataFrame, site: np.ndarray, level: pd.Series | None, reading: Reading
) -> pd.DataFrame:
    """Each one's `line`, `site`, `month` since 1970, `day`, `minute`, `utc`, `level`, `value`."""
    when = _column_dates(table, line_dates(table, reading), reading)
    year, month, day = when["year"].astype(np.int32), when["month"], when["day"]
    counted = 12 * (year - 1970) + month - 1
    real = (month >= 1) & (month <= 12) & (day >= 1) & (day <= month_lengths(counted))
    amounts = values.to_numpy().T
    # A grid of days has cells for 30 February, and may fill them with anything.
    grid = table.across == "day" or (table.across in ("month", "year") and "day" in table.keys)
    if (bad := ~real & np.isfinite(amounts) & ~(grid & (day > 28) & (month <= 12))).any():
        at = tuple(np.argwhere(bad)[0])
        y, m, d = (np.broadcast_to(part, bad.shape)[at] for part in (year, month, day))
        raise ValueError(
            f"line {values.index[at[1]]}: there is no date {y}-{m:02d}-{d:02d}. Correct or remove "
            "the line."
        )
    if not (real & np.isfinite(amounts)).any():
        raise ValueError("every value is missing. Check the columns, and the missing-value codes.")
    kept = np.broadcast_to(real, amounts.shape)
    parts = {
        "line": values.index.to_numpy(np.int32),
        "site": site,
        "month": counted,
        "day": day.astype(np.int8),
        "minute": when["minute"],
        "utc": when["utc"].astype(bool),
        "level": np.int8(0) if level is None else level.clip(0, 99).to_numpy(np.int8),
        "value": amounts,
    }
    return pd.DataFrame(
        {name: np.broadcast_to(part, kept.shape)[kept] for name, part in parts.items()}, copy=False
    )

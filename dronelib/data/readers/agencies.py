"""The exports that are known by their header, and how each is read.

To add an agency, add an `Export` here and a small made-up file to tests/exports. docs/own-data.md
says what each description was checked against.
"""

from dataclasses import dataclass, field


@dataclass(frozen=True)
class Export:
    """Every text but a name or a unit is a regular expression, in lower case without accents."""

    name: str
    header: str
    """Found in the header line, whose cells are joined by semicolons."""
    nearby: str = ""
    """Found anywhere near the top, where the header alone could be anyone's."""
    rain: tuple[str, ...] = ()
    """The rain's column: the first of these that is there. None if months or days run across."""
    unit: str | dict[int, str] | None = "mm"
    """Or None if the file states it. Or the unit for each number of decimals; where that leaves a
    choice, the user is asked about any unit but mm."""
    date: tuple[str, ...] = ()
    """The date's column. None if there are columns for the year, the month and the day."""
    hour: str = ""
    order: str | None = None
    station: tuple[str, ...] = ()
    """The column with the station's code."""
    titled: str = ""
    """Else this finds the station in the title."""
    variable: tuple[str, ...] = ()
    """A column that names each line's variable, and then the labels of rain, best first."""
    missing: tuple[str, ...] = ()
    trace: tuple[str, ...] = ()
    marks: str = ""
    """Characters that may follow an amount without changing it."""
    reject: tuple[str, str] | None = None
    """A flag's column, in which {} is the rain's heading, and the flags that void a value."""
    total: tuple[str, str, str] | None = None
    """The column of the month's official total, that of its status, and the statuses to trust."""
    covers: tuple[str, ...] = ()
    """The column that says how many days a total covers. Or a flag's column, the flags of such a
    total, and those of the days before it that it covers."""
    level: str = ""
    """Of two lines for one date, the one that is higher in this column wins, if it has a value."""
    fields: dict[str, str] = field(default_factory=dict)
    """For a file with no header: the name and the pattern of each field of a line."""


_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_FAILED_CHECK = ("prcp_attributes", r"[^,]*,[dgiklmnorswxz],.*")
_TENTHS = {0: "0.1 mm"}
EXPORTS = [
    Export(
        "GHCN-Daily .dly",
        header=r"^[a-z]{2}[\w-]{9}\d{6}[a-z]\w{3}[ \d-]{4}\d",
        fields={"id": ".{11}", "year": r"\d{4}", "month": r"\d\d", "element": ".{4}"}
        | {
            f"day{day}{part}": ".{5}" if not part else ".?"
            for day in range(1, 32)
            for part in ("", "m", "q", "s")
        },
        unit=_TENTHS,
        station=("id",),
        variable=("element", "prcp"),
        reject=("{}q", r"\w"),
    ),
    Export(
        "GHCN-Daily by year or by station",
        header=r"^[a-z]{2}[\w-]{9};\d{8};[a-z]\w{3};-?\d+;",
        fields=dict.fromkeys(("id", "date", "element", "value", "m", "q", "s", "at"), r"[^,]*,?"),
        rain=("value",),
        unit=_TENTHS,
        date=("date",),
        station=("id",),
        variable=("element", "prcp"),
        reject=("q", r"\w"),
    ),
    Export(
        "NOAA Global Summary of the Day",
        header=r"^station;date;.*;temp;(.*;)?prcp;.*frshtt",
        rain=("prcp",),
        unit="in",
        date=("date",),
        station=("station",),
        missing=("99.99",),
        reject=("prcp_attributes", "[hi]"),
    ),
    Export(
        "GHCN-Daily, a station's access file",
        header=r"^station;date;latitude;longitude;elevation;name;prcp;prcp_attributes",
        nearby=r'"\d{4}-\d\d-\d\d",.*" +\d+",",',
        rain=("prcp",),
        unit=_TENTHS,
        date=("date",),
        station=("station",),
        reject=_FAILED_CHECK,
    ),
    Export(
        "NOAA Climate Data Online",
        header=r"^station;(.*;)?date;(.*;)?(prcp|tmax|tmin|tavg|snow|snwd|awnd)(;|$)",
        nearby=r'(?m)^"?(ghcnd:)?([a-z]{2}\w{4}\d{5}|\d{11})\b',
        rain=("prcp",),
        unit={0: "0.1 mm", 1: "mm", 2: "in"},
        date=("date",),
        station=("station",),
        missing=("99.99",),
        reject=_FAILED_CHECK,
    ),
    Export(
        "NOAA nClimDiv",
        header=r"^\d{10,11}( +-?\d*\.\d\d){12}$",
        fields={"id": r"\d{4,5}", "element": r"\d\d", "year": r"\d{4}(?= )"}
        | dict.fromkeys(_MONTHS, r" *-?\d*\.\d\d"),
        unit="in",
        station=("id",),
        variable=("element", "01"),
    ),
    Export(
        "NOAA Climate at a Glance",
        header=r"^date;value(;anomaly|;departure|$)",
        nearby="units: ",
        rain=("value",),
        unit=None,
        date=("date",),
    ),
    Export(
        "ANA HidroWeb",
        header=r"^estacaocodigo;nivelconsistencia;data;.*chuva01",
        date=("data",),
        order="dmy",
        station=("estacaocodigo",),
        level="nivelconsistencia",
        reject=("{}status", "3"),
        total=("total", "totalstatus", "[124]"),
    ),
    Export(
        "INMET",
        header=r"^data medicao;|^data[^;]*;hora \(?utc\)?;.*(precipitacao total|chuva \(mm\))",
        rain=("precipitacao total.*", r"chuva \(mm\)"),
        date=("data.*",),
        hour="hora.*",
        order="dmy",
        titled=r"(?s)(?:.*codigo (?:estacao|\(wmo\))|.*?\besta\S+o): *([^\n]+)",
    ),
    Export(
        "FUNCEME",
        header=r"postos;latitude;longitude;anos;meses;total;dia1;",
        station=("id", "postos"),
        missing=("888", "999"),
    ),
    Export(
        "SNIRH",
        header=r"^;.*precipitacao (mensal|diaria|horaria)[^;]*\(mm\)",
        rain=(r"precipitacao (mensal|diaria|horaria) \(mm\)",),
        date=("",),
        order="dmy",
    ),
    Export(
        "IDEAM",
        header=r"^codigoestacion;.*;fecha;(.*;)?valor",
        rain=("valor",),
        date=("fecha",),
        station=("codigoestacion",),
        variable=(
            "etiqueta|parametro",
            "ptpm_con|dia pluviometrico.*",
            r"pt\w+_tt_d|precipitacion total diaria",
            r"pt\w+_tt_m|precipitacion total mensual",
            "precipitacion",
        ),
    ),
    Export(
        "DWD",
        header=r"^stations_id;mess_datum",
        rain=("rsk", "rs", "mo_rr", "r1", "rs_01", "rws_10"),
        date=("mess_datum(_beginn)?",),
        station=("stations_id",),
    ),
    Export(
        "KNMI",
        header=r"^(# ?)?stn;yyyymmdd;",
        rain=("rh", "rd"),
        unit=_TENTHS,
        date=("yyyymmdd",),
        hour="hh?",
        station=("(# ?)?stn",),
        trace=("-1",),
    ),
    Export(
        "ECA&D",
        header=r"^(staid;)?souid;date;\w+;q_",
        rain=("rr",),
        unit=_TENTHS,
        date=("date",),
        station=("staid",),
        titled=r"staid: *(\d+)",
        reject=("q_rr", "[19]"),
    ),
    Export(
        "Météo-France",
        header=r"^num_poste;.*;aaaamm",
        rain=("rr", "rr1"),
        date=("aaaamm.*",),
        station=("num_poste",),
        reject=("q{}", "2"),
    ),
    Export(
        "SMHI",
        header=r"^(fran datum tid \(utc\)|datum;tid \(utc\));",
        rain=("nederbordsmangd",),
        date=("representativt? (dygn|manad)", "datum"),
        hour=r"tid \(utc\)",
        titled=r"(?:stations|klimat)nummer[^\n]*\n\D*(\d+)",
    ),
    Export(
        "Met Office historic station",
        header=r"^yyyy +mm +tmax +tmin +af +rain",
        rain=("rain",),
        titled=r"\A([^\n]+)",
        marks="*#$",
    ),
    Export(
        "Environment Canada",
        header=r"date/time[^;]*;year;month;.*(total precip|total rain|precip\. amount|max "
        r"temp|temp flag)",
        rain=(r"total precip \(mm\)", r"precip\. amount \(mm\)"),
        date=("date/time.*",),
        station=("climate id",),
        titled=r"climate identifier +(\w+)",
        reject=("total precip flag", r"[\^mcl]"),
        covers=("total precip flag", "[af]", "[cl]"),
    ),
    Export(
        "Bureau of Meteorology",
        header=r"^product code;(bureau of meteorology )?station "
        r"number;year;(month;(day;)?(rainfall|monthly prec|maximum|minimum|daily|mean)|jan)",
        rain=(r"rainfall amount \(millimetres\)", r"monthly precipitation total \(millimetres\)"),
        station=(".*station number",),
        variable=("product code", "idcjac0009", "idcjac0001"),
        covers=("period over which.*",),
    ),
    Export(
        "NASA POWER, monthly",
        header=r"^(lat;lon;)?parameter;year;(lat;lon;)?jan;",
        unit=None,
        variable=("parameter", "prectotcorr", "prectot", "prectotcorr_sum"),
    ),
    Export(
        "NASA POWER",
        header=r"^(lat;lon;)?year;(mo;dy|doy);.*\b(prectot|t2m|ws\d+m|allsky)",
        rain=("prectotcorr", "prectot"),
        unit=None,
        hour="hr",
    ),
    Export(
        "Open-Meteo",
        header=r"^(location_id;)?time;",
        nearby="utc_offset_seconds",
        rain=(r"precipitation(_sum)? \(.*", r"rain(_sum)? \(.*"),
        unit=None,
        date=("time",),
        station=("location_id",),
    ),
]

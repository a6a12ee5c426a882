"""The `dronelib` command. Libraries load only once a command needs them."""

import argparse
import gc
import os
import re
import sys
import warnings
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path

from dronelib import __version__

FLAG_OR_PATTERN = r"--\w|.*[*?]"


def _continues_a_list(before: list[str], word: str) -> bool:
    """Whether a word is one more item of --names, --scale or --days."""
    if not before or os.path.isfile(word):  # noqa: PTH113
        return False
    if before[-1].startswith("--names="):
        return not re.match(FLAG_OR_PATTERN, word)
    return before[-2:-1] in (["--scale"], ["--days"]) and word.isdigit()


def _with_lists_joined(words: list[str]) -> list[str]:
    """Make one word of each list, or argparse would take a file's name after it for an item."""
    joined: list[str] = []
    for word in words:
        if joined[-1:] in (["--names"], ["--dry"]):
            joined[-1] += f"={word}"  # so that a value such as "-" is not taken for a flag
        elif _continues_a_list(joined, word):
            joined[-1] += f",{word}"
        else:
            joined.append(word)
    return joined


def counts(text: str) -> list[int]:
    """Such as 3,6,12. argparse shows this function's name in its error."""
    return [int(part) for part in text.split(",") if part]


def _file_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "files", nargs="+", metavar="FILE", help="rain in a table, a workbook, NetCDF or a zip"
    )
    parser.add_argument(
        "--out", type=Path, metavar="FILE", help="a .csv, .xlsx or .nc file to write"
    )
    parser.add_argument("--site", help="the one series to take")
    parser.add_argument(
        "--plot", type=Path, metavar="FILE", help="a .png, .pdf or .svg file to draw"
    )
    group = parser.add_argument_group(
        "reading", "needed only where the file leaves a doubt; a message will say which"
    )
    group.add_argument("--units", help="mm, cm, m, in, mm/day, 'kg m-2 s-1'")
    group.add_argument(
        "--missing", action="append", metavar="CODE", help="a code for no data, or none; repeatable"
    )
    group.add_argument(
        "--columns", action="append", metavar="NAME", help="a column to read; repeatable"
    )
    group.add_argument("--variable", help="of a NetCDF file, or of a table with a line for each")
    group.add_argument("--sheet", help="of a workbook")
    group.add_argument("--encoding", help="such as latin-1")
    group.add_argument("--sep", help="one character, tab or space")
    group.add_argument("--decimal", choices=[".", ","], metavar="MARK", help=". or ,")
    group.add_argument("--date-order", choices=["dmy", "mdy", "ymd"])
    group.add_argument("--water-year", choices=["start", "end"], help="the year that labels a row")
    group.add_argument("--skip", type=int, metavar="N", help="lines before the first line of data")
    group.add_argument(
        "--names",
        metavar="A,B,...",
        help="what each column is: date, year, month, day, day_of_year, hour, station, lat, lon, "
        "rain, a month, a site's name, or - to leave it out",
    )
    group.add_argument("--date-format", metavar="FORMAT", help="as for strptime, such as %%y%%j")
    group.add_argument(
        "--dry", action="append", metavar="MARK", help="a mark that means no rain; repeatable"
    )
    group.add_argument(
        "--absent",
        choices=["missing", "dry"],
        help="what a day with no line was; dry for a record that lists only its wet days",
    )
    group.add_argument(
        "--max-missing-days",
        type=int,
        metavar="N",
        help="days that a month, or a total of --days, may lack; each counts as the others' mean",
    )


def _index_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--dist", choices=["gamma", "pearson3", "empirical"], default="gamma")
    parser.add_argument(
        "--calibration", type=int, nargs=2, metavar=("FIRST", "LAST"), help="years; all by default"
    )


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        "dronelib", description="Six drought studies, and their methods for your rainfall."
    )
    parser.add_argument("--version", action="version", version=__version__)
    commands = parser.add_subparsers(required=True, dest="command", metavar="COMMAND")

    run = commands.add_parser(
        "reproduce",
        help="run the studies and score them against their papers",
        epilog="Anything after -- goes to Snakemake, such as: -- --cores 1",
    )
    run.add_argument(
        "studies", nargs="*", metavar="STUDY", help="a name or a number; all by default"
    )
    run.add_argument("--quick", action="store_true", help="smaller samples, written under build/")
    run.add_argument(
        "--data",
        choices=["auto", "observed", "synthetic", "original"],
        default="auto",
        help="auto takes synthetic stand-ins if the observed data cannot be had; original fetches "
        "the papers' own inputs from their providers, with clients that are still untried",
    )
    run.add_argument("--config", metavar="FILE", help="settings to lay over config/study.yaml")
    run.add_argument(
        "--input",
        dest="inputs",
        action="append",
        default=[],
        metavar="NAME=FILE",
        help="your own data for the named study, as in precip=rain.csv or precip.units=in; "
        "repeatable",
    )
    run.add_argument(
        "--set",
        dest="settings",
        action="append",
        default=[],
        metavar="KEY=VALUE",
        help="a setting of the named study, as in year=2019 or 'period=[1981, 2020]'; repeatable",
    )
    run.add_argument("--out", metavar="DIR", help="where to write")

    fetch = commands.add_parser("fetch", help="get and verify every source")
    fetch.add_argument(
        "--original",
        nargs="*",
        metavar="STUDY",
        help="get the papers' own inputs instead, for these studies or for all; the clients of "
        "their providers are still untried",
    )
    fetch.add_argument(
        "--to", type=Path, metavar="DIR", help="make a mirror there, for DRONELIB_MIRROR"
    )

    compare = commands.add_parser(
        "compare", help="list what moved between a run and the committed results"
    )
    compare.add_argument(
        "run", nargs="?", type=Path, metavar="DIR", help="the run's folder; the full run by default"
    )
    compare.add_argument(
        "--against", type=Path, metavar="DIR", help="another run, in place of the committed one"
    )

    lessons = commands.add_parser(
        "lessons", help="write handouts for students, without the solutions"
    )
    lessons.add_argument("folder", type=Path, metavar="DIR", help="where to write them")
    lessons.add_argument(
        "--whole", action="store_true", help="add each lesson's Part 2, the paper's study"
    )
    lessons.add_argument(
        "--open", action="store_true", help="open JupyterLab there, and keep any work in the folder"
    )

    spi = commands.add_parser("spi", help="the Standardized Precipitation Index of a file, as CSV")
    length = spi.add_mutually_exclusive_group(required=True)
    length.add_argument(
        "--scale",
        type=counts,
        action="extend",
        help="months to accumulate; one or several, as in --scale 3 12",
    )
    length.add_argument(
        "--days",
        type=counts,
        action="extend",
        help="days to accumulate, for an index of daily rain on every day, as in --days 90",
    )
    _index_options(spi)
    spi.add_argument(
        "--clip", action="store_true", help="hold the index within ±3.09, as NOAA does"
    )
    spi.add_argument(
        "--method", choices=["mle", "thom", "lmoments"], help="of the gamma's fit (default: mle)"
    )
    spi.add_argument(
        "--zeros",
        choices=["upper", "centred"],
        help="no rain ranks at the top of all rainless totals (the default), or in their middle "
        "(as it always does with --days)",
    )
    _file_options(spi)

    monitor = commands.add_parser(
        "monitor", help="the chance that the season under way ends in drought"
    )
    monitor.add_argument(
        "--season", default="oct-mar", help="its first and last month (default: oct-mar)"
    )
    monitor.add_argument("--year", type=int, help="in which it starts; the latest by default")
    monitor.add_argument(
        "--dist", choices=["pearson3", "gamma"], default="pearson3", help="of the thresholds"
    )
    monitor.add_argument(
        "--model",
        choices=["copula", "remainder"],
        default="copula",
        help="the paper's copula (the default), or a distribution of the remaining rain, which has "
        "more skill",
    )
    _file_options(monitor)

    events = commands.add_parser("events", help="a record's droughts, and how rare each was")
    events.add_argument("--scale", type=int, required=True, help="months to accumulate")
    events.add_argument(
        "--threshold",
        type=float,
        default=-1.0,
        help="the SPI below which a drought starts (default: -1)",
    )
    events.add_argument(
        "--end",
        type=float,
        help="it lasts while the SPI stays below this; the threshold by default",
    )
    events.add_argument(
        "--min-duration", type=int, default=1, metavar="MONTHS", help="leave out shorter droughts"
    )
    events.add_argument(
        "--pool", type=int, default=0, metavar="MONTHS", help="join droughts this close together"
    )
    events.add_argument(
        "--model",
        choices=["process", "copula"],
        default="process",
        help="of the return periods (default: process)",
    )
    _index_options(events)
    _file_options(events)
    return parser


def _parse(words: list[str]) -> argparse.Namespace:
    cut = words.index("--") if words[:1] == ["reproduce"] and "--" in words else len(words)
    return _parser().parse_args(
        _with_lists_joined(words[:cut]), argparse.Namespace(flags=words[cut + 1 :], words=words)
    )


def script() -> None:
    """The program. It is short, and most of its objects are libraries', so it seldom collects."""
    gc.set_threshold(100_000)
    os.environ.pop("MPLBACKEND", None)  # we only draw to files, and it may name an absent library
    try:
        main()
    finally:
        gc.freeze()


def main(argv: Sequence[str] | None = None) -> None:
    """Run a command. Bad input ends in one message and status 2."""
    arguments = _parse(list(sys.argv[1:] if argv is None else argv))
    with warnings.catch_warnings():
        warnings.showwarning = lambda message, *_, **__: print(
            f"dronelib: {message}", file=sys.stderr
        )
        try:
            command = import_module(f"dronelib.workflow.commands.{arguments.command}")
            status = command.run(arguments)
        except BrokenPipeError:
            status = 0
        except (ValueError, OSError) as error:
            print(f"dronelib: error: {error}", file=sys.stderr)
            status = 2
        except KeyboardInterrupt:
            status = 130
    sys.exit(status)

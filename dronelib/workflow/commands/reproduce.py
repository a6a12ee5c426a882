"""`dronelib reproduce`: plan the run, hand it to Snakemake, and sum it up."""

import json
import os
import re
import shutil
import subprocess
import sys
from argparse import Namespace
from collections.abc import Sequence
from itertools import pairwise
from pathlib import Path
from typing import Any

import yaml

from dronelib.data import sources
from dronelib.data.paths import writable
from dronelib.home import HOME
from dronelib.storage import NO_ROOM, FullDiskError, needing_room
from dronelib.workflow import launch
from dronelib.workflow.pipeline import guard, outputs, plan
from dronelib.workflow.pipeline.board import Board

REQUEST = ("studies", "quick", "data", "config", "out", "inputs", "settings")
"""The arguments of `plan.make` that the command line gives."""
DRY = {"-n", "--dry-run", "--dryrun"}
QUIET_FLAGS = r"-[cjkFfR]\w*|--(cores|jobs|keep-going|force\w*)(=.*)?|[^-].*"
"""Any other flag asks for Snakemake's own output, or may send the jobs elsewhere."""


def cores(flags: Sequence[str]) -> list[str]:
    """This machine's cores as a flag, unless a profile says how many there are."""
    words = [part for flag in flags for part in flag.split("=", 1)]
    named = [
        value for flag, value in pairwise(words) if flag in ("--profile", "--workflow-profile")
    ]
    for profile in map(Path, named):
        found = [profile] if profile.is_file() else sorted(profile.glob("*.yaml"))
        if not found or any(
            {"cores", "jobs", "executor"} & set(yaml.safe_load(file.read_text("utf-8")) or ())
            for file in found
        ):
            return []
    count = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return ["--cores", str(count or 1)]


def _environment(planned: plan.Plan) -> dict[str, str]:
    """The libraries keep their caches and temporary files in the run's own folder."""
    environment = os.environ | sources.no_more_downloads()
    for name in launch.steering(environment):
        del environment[name]
    environment |= {"DRONELIB_CACHE": str(sources.cache_folder()), "DRONELIB_TOLD": "1"}
    caches, scratch = planned.work / ".cache", planned.work / outputs.SCRATCH
    scratch.mkdir(exist_ok=True)
    environment |= {"XDG_CACHE_HOME": str(caches), "TMPDIR": str(scratch), "PYTHONUTF8": "1"}
    if not writable(Path.home()):
        environment["HOME"] = str(caches)
    return environment


def _ran_out_of_room(planned: plan.Plan, said: str) -> bool:
    """A job that fails clears its files away, so the disk need not be full any longer."""
    reasons = [*map(os.strerror, NO_ROOM), "The disk is full"]
    return any(each in said for each in reasons) or shutil.disk_usage(planned.work).free < 2**20


def batch_advice(flags: Sequence[str], paths: Sequence[Path]) -> str:
    """What to say after a failure, if the jobs may have been submitted from a path with a space."""
    options = {flag.split("=")[0] for flag in flags}
    spaced = [path for path in paths if " " in str(path)]
    if not spaced or not options & {"-e", "--executor", "--profile", "--workflow-profile"}:
        return ""
    return (
        f"Snakemake does not quote paths in a batch job, and {spaced[0]} has a space. If the jobs "
        "did not start, move the checkout, and any --out, to a path without one."
    )


def _snakemake(planned: plan.Plan, request: dict[str, Any], flags: Sequence[str]) -> int:
    quiet = ["host"] if DRY & set(flags) else ["rules", "progress", "host"]
    ours = ["--snakefile", str(HOME / "Snakefile"), "--directory", str(planned.work)]
    ours += ["--rerun-incomplete", *cores(flags)]
    # Snakemake would take a folder default/ or profiles/default/ of the user's for a profile.
    ours += ["--workflow-profile", "none"]
    ours += ["--scheduler", "greedy"]  # profiles/default/config.yaml says why
    guarded = [sys.executable, "-P", "-m", guard.__name__, str(planned.work)]
    command = [*guarded, "--quiet", *quiet, *ours, *flags]
    board = Board(list(planned.parameters), planned.reviewed)
    steady = all(re.fullmatch(QUIET_FLAGS, flag) for flag in flags)
    pipes = {"stdin": subprocess.PIPE, "stderr": subprocess.PIPE if steady else None}
    with subprocess.Popen(
        command, env=_environment(planned), encoding="utf-8", errors="replace", **pipes
    ) as process:  # type: ignore[call-overload]
        try:
            print(json.dumps(request), file=process.stdin, flush=True)
            with board:
                for line in process.stderr or []:
                    board.take(line)
            status: int = process.wait()
        finally:
            process.stdin.close()  # which ends the jobs, if we were interrupted
            process.wait()
    if status == guard.BUSY:
        raise ValueError(
            f"Another run is writing to {planned.work}. Wait for it, or give another --out."
        )
    if status and _ran_out_of_room(planned, "".join(board.others)):
        raise FullDiskError(planned.work)
    if status and steady:
        print(f"\n{board.failure()}", file=sys.stderr)
    elif status and (advice := batch_advice(flags, [Path(sys.executable), HOME, planned.work])):
        print(f"\n{advice}", file=sys.stderr)
    return status


def run(arguments: Namespace) -> int:
    """Run the studies. The `flags` that follow -- go to Snakemake, and overrule ours."""
    request, flags = {key: getattr(arguments, key) for key in REQUEST}, arguments.flags
    planned = plan.make(**request)
    for text in filter(None, [planned.notice, planned.failures]):
        print(text, end="\n\n", file=sys.stderr, flush=True)
    if os.environ.get("SNAKEMAKE_PROFILE") and not any(x.startswith("--profile") for x in flags):
        print("SNAKEMAKE_PROFILE is not used. To use it, add: -- --profile NAME\n", file=sys.stderr)
    resolved = {
        "config": request["config"] and str(Path(request["config"]).resolve()),
        "out": str(planned.out),
        "typed_in": str(Path.cwd()),
    }
    if request["data"] == "original":  # no provider is asked a second time
        resolved["studies"] = list(planned.parameters)
    with needing_room(planned.work):
        planned.work.mkdir(parents=True, exist_ok=True)
        status = _snakemake(planned, request | resolved, flags)
    report = planned.work / "report" / "index.html"
    if status == 0 and report.exists() and not DRY & set(flags):
        print((planned.work / outputs.SUMMARY).read_text("utf-8"), end="")
        if planned.notice:
            print(f"\n{planned.notice}")
        elif request["data"] == "synthetic":
            print("\nThis run used SYNTHETIC stand-ins.")
        print(f"\nFigures and tables: {planned.out}\nReport: {report}")
        if request["data"] == "original":
            print(f"What moved against the committed results: {planned.out / outputs.MOVED}")
    if planned.failures:
        print(f"\nThese studies did not run.\n{planned.failures}", file=sys.stderr)
        return status or 2
    return status

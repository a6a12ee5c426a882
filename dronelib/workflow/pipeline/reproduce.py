"""`dronelib reproduce`: settle the run, hand it to Snakemake, and sum it up."""

import os
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import filelock

from dronelib.home import HOME
from dronelib.workflow import files
from dronelib.workflow.book import summary
from dronelib.workflow.pipeline import plan


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def reproduce(request: dict[str, Any], flags: Sequence[str]) -> int:
    """Run what `plan.make(**request)` describes. `flags` go to Snakemake and overrule ours."""
    run = plan.make(**request)
    if run.notice:
        print(run.notice, file=sys.stderr, flush=True)
    settled = {
        **request,
        "data": "synthetic" if run.notice else request["data"].replace("auto", "observed"),
        "config": request["config"] and str(Path(request["config"]).resolve()),
        "out": str(run.out),
    }
    run.work.mkdir(parents=True, exist_ok=True)
    dry_run = bool({"-n", "--dry-run"} & set(flags))
    quiet = ["host"] if dry_run else ["rules", "progress", "host"]
    ours = ["--snakefile", HOME / "Snakefile", "--configfile", run.work / "request.json"]
    ours += ["--nolock", "--rerun-incomplete", "--quiet", *quiet, "--cores", _cores()]
    # Snakemake's own lock outlives a killed run. This one dies with its process.
    try:
        with filelock.FileLock(run.work / ".lock", blocking=False):
            files.write_json(run.work / "request.json", settled)
            status = subprocess.call([sys.executable, "-m", "snakemake", *map(str, ours), *flags])
    except filelock.Timeout:
        raise ValueError(
            f"Another run is writing to {run.work}. Wait for it, or give another --out."
        ) from None
    report = run.work / "report" / "index.html"
    if status == 0 and report.exists() and not dry_run:
        print(summary.render("terminal.txt", **summary.gather(run.out)), end="")
        if settled["data"] == "synthetic":
            print(f"\n{run.notice or 'This run used SYNTHETIC stand-ins.'}")
        print(f"\nFigures and tables: {run.out}\nReport: {report}")
    return status

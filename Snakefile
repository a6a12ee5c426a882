"""One rule for each study and one for its review, then the scorecard and the book.

`./run` calls this. So does `snakemake --cores 2`, which takes the same choices as
`--config quick=true data=synthetic studies=annual_minima config=FILE out=DIR`.

A file's content decides a rerun, and never its time. So the project's files are `ancient` inputs,
whose times Snakemake ignores, and each rule has their fingerprint among its `params`.
"""

import os

from dronelib.home import HOME, PACKAGE
from dronelib.workflow import launch
from dronelib.workflow.pipeline import notebooks, outputs, plan
from dronelib.workflow.pipeline.provenance import contents

RUN = plan.make(**config)
STUDIES = list(RUN.parameters)
THREADED = {"annual_minima", "vine_vs_meta_gaussian"}
SCHEDULER = RUN.merged.get("scheduler") or ""
PRIMER = ["primer"] if notebooks.PRIMER.is_file() else []
PYTHON = launch.COMMAND

TEMPLATES = sorted((PACKAGE / "workflow" / "book" / "templates").glob("[!.]*.*"))
PUBLISHED = sorted((HOME / "data" / "published").glob("[!.]*.yaml"))
MANUAL = sorted((HOME / "docs").glob("[!.]*.md"))
FOR_SCORECARD = [*notebooks.module_files("dronelib.workflow.book.publish"), *PUBLISHED, *TEMPLATES]
DOCUMENTED = [PACKAGE / "data" / "series.py", *sorted((PACKAGE / "methods").rglob("[!.]*.py"))]
FOR_REPORT = [*notebooks.module_files("dronelib.workflow.book.report"), *MANUAL, *TEMPLATES, *DOCUMENTED]

if "DRONELIB_TOLD" not in os.environ:
    for text in filter(None, [RUN.notice, RUN.failures]):
        logger.warning(text)
outputs.forget_if_changed(RUN.work, RUN.out, STUDIES)


def needs(study, of_review=False):
    """A study depends on the readers only if it is given files to read."""
    own_inputs = bool(RUN.parameters[study].get("inputs"))
    return notebooks.dependencies(study, of_review=of_review, own_inputs=own_inputs)


workdir: RUN.work


localrules:
    all,
    scorecard,
    report,


rule all:
    """Fail on a miss that needs no data and has no listed cause."""
    input:
        "report/index.html",
    output:
        touch("checked.done"),
    # Not `run:`, for which Snakemake starts this Python again without quoting its path.
    shell:
        "if [ -s {outputs.MISSES} ]; then"
        " echo 'These differ from the paper for no known reason:'; cat {outputs.MISSES}; echo;"
        " exit 1; fi >&2"


for study in STUDIES:

    rule:
        name:
            study
        input:
            ancient(needs(study)),
        output:
            directory(f"studies/{study}"),
        log:
            f"logs/{study}.log",
        params:
            study=study,
            contents=contents(needs(study)),
            scheduler=SCHEDULER if study in THREADED else "",
            job=lambda wildcards, job=RUN.job(study): job,
        threads: max(1, min(8, (workflow.cores or 8) // min(len(STUDIES), 2))) if study in THREADED else 1
        priority: int(study in THREADED)
        resources:
            mem_mb=1500,
        shell:
            "NUMBA_NUM_THREADS={threads} DASK_NUM_WORKERS={threads}"
            " DRONELIB_SCHEDULER={params.scheduler:q}"
            " {PYTHON:q} dronelib.workflow.pipeline.execute {params.study} {params.job:q}"


for study in RUN.reviewed:

    rule:
        name:
            f"{study}_review"
        input:
            f"studies/{study}",
            ancient(needs(study, of_review=True)),
        output:
            directory(f"reviews/{study}"),
        log:
            f"logs/{study}.review.log",
        params:
            study=study,
            contents=contents(needs(study, of_review=True)),
            job=lambda wildcards, job=RUN.job(study): job,
        resources:
            mem_mb=1500,
        shell:
            "NUMBA_NUM_THREADS={threads} DASK_NUM_WORKERS={threads}"
            " {PYTHON:q} dronelib.workflow.pipeline.execute {params.study} {params.job:q} review"


if PRIMER:

    rule primer:
        input:
            ancient(notebooks.needed_by(notebooks.PRIMER)),
        output:
            directory("primer"),
        log:
            "logs/primer.log",
        params:
            contents=contents(notebooks.needed_by(notebooks.PRIMER)),
        shell:
            "NUMBA_NUM_THREADS=1 {PYTHON:q} dronelib.workflow.pipeline.execute primer"


rule scorecard:
    input:
        expand("studies/{study}", study=STUDIES),
        expand("reviews/{study}", study=RUN.reviewed),
        ancient(FOR_SCORECARD),
    output:
        touch(outputs.DONE),
    params:
        contents=contents(FOR_SCORECARD),
    shell:
        "{PYTHON:q} dronelib.workflow.book.publish {RUN.out:q} {STUDIES}"


rule report:
    input:
        outputs.DONE,
        PRIMER,
        ancient(FOR_REPORT),
    output:
        "report/index.html",
    params:
        contents=contents(FOR_REPORT),
    shell:
        "{PYTHON:q} dronelib.workflow.book.report {RUN.out:q}"

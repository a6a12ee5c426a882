"""Install the locked libraries and this checkout into the new environment that runs this file.

`run` calls it, so it needs only the standard library.
"""

import ast
import os
import shlex
import subprocess
import sys
import sysconfig
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parent.parent
LOCK = CHECKOUT / "requirements.lock"
PIP = [sys.executable, "-I", "-m", "pip"]
WHERE_FROM = (
    *("index-url", "extra-index-url", "find-links", "no-index", "cache-dir", "no-cache-dir"),
    *("proxy", "cert", "client-cert", "trusted-host", "keyring-provider"),
    *("timeout", "default-timeout", "retries"),
)
"""pip's settings that say how to reach the packages. Any other could change what is installed."""
PURE_PYTHON = "connection-pool"
"""It has no wheel, and needs no compiler."""
LAST_WITH_IMMUTABLES = (3, 13)
"""The newest Python for which immutables, which Snakemake needs, has a wheel."""
COMMAND = """#!/usr/bin/env bash
unset "${{!PYTHON@}}" # a PYTHONPATH would beat the locked libraries
exec {python} -P -m dronelib "$@"
"""


def pip_environment() -> dict[str, str]:
    """The caller's environment, with only those of pip's settings that reach the packages."""
    # The first two would hide the list, or part of it.
    asking = os.environ | {"PIP_QUIET": "0", "PIP_USER": "0"}
    listed = subprocess.run([*PIP, "config", "list"], env=asking, capture_output=True, text=True)
    settings = dict(line.split("=", 1) for line in listed.stdout.splitlines() if "=" in line)
    environment = {key: value for key, value in os.environ.items() if not key.startswith("PIP_")}
    for section in ("global", "install", ":env:"):  # as in pip, the last one wins
        for option in WHERE_FROM:
            if quoted := settings.get(f"{section}.{option}"):
                environment[f"PIP_{option.upper().replace('-', '_')}"] = ast.literal_eval(quoted)
    return environment | {"PIP_CONFIG_FILE": os.devnull}  # pip then reads no file of settings


def installations() -> list[list[str]]:
    """The arguments of each `pip install`, in order."""
    locked, checkout = ["-r", str(LOCK)], ["--no-build-isolation", "--editable", str(CHECKOUT)]
    if os.environ.get("DRONELIB_BUILD"):
        return [["--prefer-binary", *locked], checkout]
    wheels = ["--only-binary", ":all:", "--no-binary", PURE_PYTHON, *locked]
    if sys.version_info[:2] <= LAST_WITH_IMMUTABLES:
        return [wheels, checkout]
    # A newer Python ignores the compiled part of the last wheel, and immutables then falls back
    # on its own code in pure Python.
    pin = next(line for line in LOCK.read_text().splitlines() if line.startswith("immutables=="))
    older = ["--python-version", ".".join(map(str, LAST_WITH_IMMUTABLES)), "--only-binary", ":all:"]
    return [[*older, "--target", sysconfig.get_path("platlib"), pin], wheels, checkout]


def main() -> None:
    """Exit with a message if pip fails."""
    install = [*PIP, "install", "--quiet", "--disable-pip-version-check", "--no-deps"]
    environment = pip_environment()
    for arguments in installations():
        if subprocess.run([*install, *arguments], env=environment).returncode:
            sys.exit(
                "run: a library could not be installed; pip says which above. Check the network, "
                "and the supported machines in docs/running.md."
            )
    command = Path(sysconfig.get_path("scripts"), "dronelib")
    command.write_text(COMMAND.format(python=shlex.quote(sys.executable)), "utf-8")


if __name__ == "__main__":
    main()

"""Whether the locked libraries have wheels for this Python and this machine.

`run` calls this file before anything is installed, so it needs only the standard library.
"""

import os
import platform
import sys
from importlib.util import find_spec
from pathlib import Path

OLDEST_MACOS = {"arm64": 14, "x86_64": 13}


def _numbers(version: str) -> "tuple[int, ...]":
    return tuple(int(part) for part in version.split(".")[:2] if part.isdigit())


def problem(python: str, system: str, machine: str, release: str, cpu: str) -> str:
    """What is missing, if anything. `release` is that of macOS or of glibc."""
    if _numbers(python) < (3, 11):
        return f"Python {python} is too old."
    if os.environ.get("DRONELIB_BUILD"):
        return ""
    if _numbers(python) > (3, 13):
        return f"Snakemake's library immutables has no wheel for Python {python}."
    if system == "Darwin":
        # An older Python calls every macOS from 11 on 10.16.
        old = release != "10.16" and _numbers(release) < (OLDEST_MACOS.get(machine, 14),)
        return f"netCDF4 has no wheel for macOS {release} on {machine}. Update macOS." * old
    if system != "Linux":
        return f"{system} is not supported. On Windows, use WSL."
    if machine != "x86_64":
        return f"pyvinecopulib has no wheel for Linux on {machine}. Use an x86-64 machine."
    if _numbers(release) < (2, 28):
        return "The wheels need glibc 2.28 or newer. Use a newer distribution, or a container."
    return "pyvinecopulib's wheel needs a processor with AVX2." * bool(cpu and "avx2" not in cpu)


if __name__ == "__main__":
    info = Path("/proc/cpuinfo")
    found = problem(
        platform.python_version(),
        platform.system(),
        platform.machine(),
        platform.mac_ver()[0] or platform.libc_ver()[1],
        info.read_text() if info.exists() else "",
    )
    if not found and not find_spec("ensurepip"):
        found = "It cannot make an environment. On Debian or Ubuntu, install python3-venv."
    sys.exit(found or 0)

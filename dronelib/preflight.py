"""Whether the locked libraries have wheels for this Python and this machine.

`run` calls this file before anything is installed, so it needs only the standard library, and it
must still start under a Python that is too old.
"""

import os
import platform
import sys
import sysconfig
from importlib.util import find_spec
from pathlib import Path

OLDEST, NEWEST = (3, 11), (3, 14)
NEWEST_ON_INTEL_MACS = (3, 13)
OLDEST_MACOS = {"arm64": 14, "x86_64": 13}
ANOTHER_PYTHON = "To get one that suits, run: uv python install 3.13"


def _numbers(version: str) -> "tuple[int, ...]":
    return tuple(int(part) for part in version.split(".")[:2] if part.isdigit())


def _problem_of_machine(system: str, machine: str, release: str, cpu: str) -> str:
    if system == "Darwin":
        # An older Python calls every macOS from 11 on 10.16.
        if release != "10.16" and _numbers(release) < (OLDEST_MACOS.get(machine, 14),):
            return f"netCDF4 has no wheel for macOS {release} on {machine}. Update macOS."
        return ""
    if system != "Linux":
        return f"{system} is not supported. On Windows, use WSL."
    if machine != "x86_64":
        return f"pyvinecopulib has no wheel for Linux on {machine}. Use an x86-64 machine."
    if _numbers(release) < (2, 28):
        return "The wheels need glibc 2.28 or newer. Use a newer distribution, or a container."
    if cpu and "avx2" not in cpu:
        return "pyvinecopulib's wheel needs a processor with AVX2."
    return ""


def problem(python: str, system: str, machine: str, release: str, cpu: str) -> str:
    """What is missing, if anything. `release` is that of macOS or of glibc."""
    if _numbers(python) < OLDEST:
        return f"Python {python} is too old. {ANOTHER_PYTHON}"
    if os.environ.get("DRONELIB_BUILD"):
        return ""
    of_machine = _problem_of_machine(system, machine, release, cpu)  # Python 3.6 has no :=
    if of_machine:
        return of_machine
    if _numbers(python) > NEWEST:
        return f"Python {python} is too new for the locked libraries. {ANOTHER_PYTHON}"
    if (system, machine) == ("Darwin", "x86_64") and _numbers(python) > NEWEST_ON_INTEL_MACS:
        return f"numba has no wheel for Python {python} on a Mac with Intel. {ANOTHER_PYTHON}"
    return ""


if __name__ == "__main__":
    info = Path("/proc/cpuinfo")
    found = problem(
        platform.python_version(),
        platform.system(),
        platform.machine(),
        platform.mac_ver()[0] or platform.libc_ver()[1],
        info.read_text() if info.exists() else "",
    )
    if not found and sysconfig.get_config_var("Py_GIL_DISABLED"):
        found = f"Not all libraries have wheels for a free-threaded Python. {ANOTHER_PYTHON}"
    if not found and not find_spec("ensurepip"):
        found = "It cannot make an environment. On Debian or Ubuntu, install python3-venv."
    sys.exit(found or 0)

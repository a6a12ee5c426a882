"""Starting a process of our own: `python -m dronelib.workflow.launch MODULE ARGUMENT...`."""

import gc
import runpy
import sys


def skip_iri_grammars() -> None:
    """Keep jsonschema from building grammars for IRIs, which no schema here has.

    That saves over a second of each process. It cannot be undone, so it is only for a process
    that we started, never for a user's.
    """
    sys.modules.setdefault("rfc3987_syntax", None)  # type: ignore[arg-type]


if __name__ == "__main__":
    skip_iri_grammars()
    gc.set_threshold(100_000)  # most objects of these processes are libraries', and last
    del sys.argv[0]
    runpy.run_module(sys.argv[0], run_name="__main__", alter_sys=True)

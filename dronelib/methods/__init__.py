"""The numerics, on arrays alone: no files, no plots and no place names.

Each topic is a package. Its `OFFERED` lists, file by file, the names to import from it, and each
loads on first use. A topic imports only from those before it in `TOPICS`.
"""

TOPICS = (
    "core",
    "geography",
    "copulas",
    "statistics",
    "indices",
    "minima",
    "worlds",
    "forecasts",
    "droughts",
)

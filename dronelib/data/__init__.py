"""Pinned sources, and one module per data set with its `load` and its synthetic `stand_in`."""

"""Readers of files as users save them. `dronelib.data.series` is their one way in."""

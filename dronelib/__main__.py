"""`python -m dronelib`."""

from dronelib.workflow.cli import script

script()

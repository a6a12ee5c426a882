"""`python -m dronelib`."""

from dronelib.workflow.cli import main

main()

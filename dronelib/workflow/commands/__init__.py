"""One module for each command, whose `run` takes the arguments that `cli` has parsed."""

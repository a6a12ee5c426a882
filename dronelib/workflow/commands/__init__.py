"""The commands that work on a user's files, and `dronelib compare`."""

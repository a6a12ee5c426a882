"""The command line, the run, and what presents its results. No statistics live here."""

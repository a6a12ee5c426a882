"""A run: its settings, its plan, and the Snakemake rules' work."""

"""Verdicts on a paper: its claims, its tables over sites, and its exhibits."""

"""What a run shows its reader: the book, results/README.md and the closing summary."""

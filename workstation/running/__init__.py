"""Sets up a run, and keeps its record."""

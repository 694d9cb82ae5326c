"""Slow cortical potentials (Hinterberger 2003)."""

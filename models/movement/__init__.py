"""The mathematics of a small movement: its signal path, its presses, and the search for it."""

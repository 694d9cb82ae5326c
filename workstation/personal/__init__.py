"""A patient's own dictionary, sounds and matrix."""

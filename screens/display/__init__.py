"""The patient's display."""

"""Calibration on event-related potentials."""

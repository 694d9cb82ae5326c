"""Calibration on slow cortical potentials."""

"""Calibration on a small movement."""

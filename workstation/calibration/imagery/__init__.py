"""Calibration on motor imagery."""

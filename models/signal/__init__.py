"""Continuous EEG: filters, buffering and contact quality."""

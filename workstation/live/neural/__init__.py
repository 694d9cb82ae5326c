"""Installs the neural model, and runs it beside the engine."""

"""From recordings to a model and a verdict."""

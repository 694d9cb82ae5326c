"""The one loop in which amplifier, presenter, decoder, paradigm and application meet."""

"""Event-related potentials: features, decoders and their validation."""

"""A patient's recordings: taking them in, training on them, and replaying them."""

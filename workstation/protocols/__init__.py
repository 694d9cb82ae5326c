"""How each kind of paradigm is set up, calibrated and paced."""

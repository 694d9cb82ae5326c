"""What belongs to this computer and not to a patient: its preferences, amplifiers and remote alarm."""

"""What belongs to this computer and not to a patient."""

"""What the patient is likely to write next."""

"""What the options are, and what choosing one does."""

"""From scores to choices, and what choices are worth."""

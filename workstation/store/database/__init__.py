"""The database itself: opening, migrating, checking and mending it."""

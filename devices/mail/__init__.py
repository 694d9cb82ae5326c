"""The patient's own mail account: its servers, sending, fetching, and the plain text of a mail."""

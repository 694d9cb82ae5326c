"""A head that produces EEG."""

"""EEG files and their events."""

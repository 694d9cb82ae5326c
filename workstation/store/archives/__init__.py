"""Saves patients into one file, and merges such a file into a store."""

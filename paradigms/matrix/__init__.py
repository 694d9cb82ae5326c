"""The visual matrix speller."""

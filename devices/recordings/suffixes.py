"""The file names that a file dialog offers. Light to import, unlike the readers."""

SUFFIXES = (
    ".vhdr", ".ahdr", ".edf", ".bdf", ".gdf", ".fif", ".set", ".xdf", ".dat", ".txt", ".csv", ".easy",
)  # fmt: skip

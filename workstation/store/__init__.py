"""The data folder: database, recordings and models."""

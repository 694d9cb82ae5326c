"""Keeps a store whole and within its budget, and removes patients from it."""

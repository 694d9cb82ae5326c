"""Paradigms in which the patient steers one of two ways."""

"""Loads and validates a catalog folder."""

"""Sweeps a catalog's definitions into tables of cells."""

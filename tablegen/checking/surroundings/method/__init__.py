"""Holds the formulas of a booklet's method section against those that the catalog prints."""

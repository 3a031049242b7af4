"""Compares printed numbers with computed cells: match, judge, diagnose, fit."""

"""Compares printed numbers with computed cells: align them, give verdicts, find causes, fit parameters."""

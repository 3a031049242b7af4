"""Draws a plot as SVG, PDF or PNG."""

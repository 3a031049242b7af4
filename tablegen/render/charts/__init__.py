"""Arranges a plot as a scene, and writes that as SVG, PDF, PNG or a matplotlib figure."""

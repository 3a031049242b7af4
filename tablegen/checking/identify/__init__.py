"""Audits a maker's sheet for which there is no catalog: recognises its columns, and identifies their method."""

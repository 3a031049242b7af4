"""Adds highlights with comments to a copy of the user's own PDF or workbook."""

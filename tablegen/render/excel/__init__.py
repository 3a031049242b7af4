"""Writes a document as a workbook."""

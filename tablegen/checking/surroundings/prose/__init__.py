"""Finds the catalog's sentences in which a print has changed a word that carries their meaning."""

"""Finds the ink that a reader sees on the pages of a PDF. `read.layout` then finds the tables in it.

    text layer -> exposure -> spelling -> veils -> defacement -> ink

`sight` joins these steps for one page, and `document` goes through the pages. Lengths are named as in `read.layout`.
"""

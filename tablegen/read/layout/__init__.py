"""Finds the tables and the lines of text in the ink of a page, which may come from a PDF's text layer or from a scan.

    ink -> words -> lines of phrases -> regions -> columns -> header and body cells -> grids

Lengths named `em` are multiples of the font size, so that no rule depends on the scale of the page. Others are in
points. The thresholds are empirical: the comment on each says what it tells apart.
"""

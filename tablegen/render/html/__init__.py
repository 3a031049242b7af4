"""HTML: a part for a notebook, and a whole page in one file."""

"""Workbooks. The reader of each format gives `Sheet`s, and `grids` works out what a reader of them sees."""

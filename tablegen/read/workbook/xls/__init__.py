"""Workbooks of Excel 95 to 2003. xlrd reads their cells, and the rest is taken from the records ([MS-XLS])."""

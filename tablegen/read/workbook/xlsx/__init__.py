"""Excel workbooks, read with openpyxl's readers of single parts.

`load_workbook` will not do. It gives a formula or its saved value but never both, makes an object for each cell of a
merged range (or, read-only, knows no merged ranges), and refuses a workbook for a flaw in a font or a chart.
"""

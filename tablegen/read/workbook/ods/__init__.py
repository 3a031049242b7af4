"""OpenDocument spreadsheets, read row by row with the standard library.

odfpy builds the whole document in memory, and calamine gives neither formats nor raised marks nor hidden rows.
"""

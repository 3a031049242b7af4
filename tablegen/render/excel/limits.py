"""What Excel takes at most."""

MAX_ROWS = 1_048_576
MAX_COLUMNS = 16_384
MAX_ROW_HEIGHT = 409  # points
MAX_FORMULA = 8192  # characters, as are the three below
MAX_SHEET_NAME = 31
MAX_TEXT = 32_767
MAX_FOOTER = 255

"""Finds a value on the sheet Inputs as an engineer does: by the symbol over or beside it, and the keys of its row."""


def plain(cell):
    return str(cell.value or "").partition(" [")[0]


def in_spec(sheet, symbol, *keys):
    for header in (cell for row in sheet.iter_rows(max_col=12) for cell in row if cell.font.b and cell.value == symbol):
        for row in sheet.iter_rows(min_row=header.row + 1, max_col=12):
            if row[0].value is None and not row[0].fill.patternType:
                break
            if tuple(cell.value for cell in row[: len(keys)]) == keys:
                return row[header.column - 1]
    raise LookupError((symbol, keys))


def in_list(sheet, symbol):
    return next(row[4] for row in sheet.iter_rows(max_col=5) if plain(row[0]) == symbol and not row[0].fill.patternType)


def input_cell(sheet, symbol, *keys):
    return in_spec(sheet, symbol, *keys) if keys else in_list(sheet, symbol)

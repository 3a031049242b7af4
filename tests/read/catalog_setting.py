"""Sets made-up catalog pages with reportlab, Typst or LibreOffice."""

import json
import subprocess

import typst
import xlsxwriter
from read.catalog_pages import DIMENSIONS, DRAWING, LEFT, UP
from reportlab.graphics.shapes import Drawing, Group, Rect, String
from reportlab.lib import colors
from reportlab.lib.styles import ParagraphStyle
from reportlab.platypus import Paragraph, SimpleDocTemplate, Spacer, Table


def cells(sample, look):
    """Yields text, row, column, last row, last column and kind of each cell."""
    bar = [] if look.title == "above" else [[sample.title, *[LEFT] * (len(sample.body[0]) - 1)]]
    rows = bar + sample.header + sample.body
    for top, row in enumerate(rows):
        for left, text in enumerate(row):
            if text not in (LEFT, UP):
                bottom = next((r for r in range(top + 1, len(rows)) if rows[r][left] != UP), len(rows)) - 1
                right = next((c for c in range(left + 1, len(row)) if row[c] != LEFT), len(row)) - 1
                kind = "bar" if top < len(bar) else "head" if top < len(bar + sample.header) else "body"
                yield text, top, left, bottom, right, kind


def edges(sample, look):
    """Yields each cell with its alignment, its fill, and the weights of its left, top, right and bottom border."""
    found = list(cells(sample, look))
    first = min(top for _, top, *_, kind in found if kind == "body")
    last, width = max(cell[3] for cell in found), len(sample.body[0])
    for cell in found:
        _, top, left, bottom, right, kind = cell
        outer = left == 0, top == 0, right == width - 1, bottom == last
        under_header = bottom == first - 1
        borders = {
            "grid": [0.5] * 4,
            "tiles": [1.0] * 4,
            "box": [0.5 * outer[0], 0.5 * outer[1], 0.5 * outer[2], 0.5 * (outer[3] or under_header)],
            "rows": [0, 0, 0, 0.3],
            "book": [0, 1.0 * outer[1], 0, 1.0 if outer[3] else 0.4 * under_header],
            "columns": [0.5, 0.5 * (outer[1] or kind == "head"), 0.5, 0.5 * (outer[3] or kind != "body")],
        }.get(look.rules, [0] * 4)
        is_tinted = look.rules == "tiles" or (look.rules == "fills" and (kind == "head" or top % 2))
        fill = "#222222" if kind == "bar" else "#dddddd" if is_tinted else None
        align = look.title if kind == "bar" else "center" if right > left else look.align
        yield cell, align, fill, borders


def _turned_label(text, size):
    label = Group(String(0, 0, text, fontName="Helvetica", fontSize=size), transform=(0, 1, -1, 0, 0.8 * size, 0))
    return Drawing(size, label.contents[0].getEast(), label)


def set_with_reportlab(pages, path):
    (page,) = pages
    look = page.look
    plain = ParagraphStyle("plain", fontSize=look.size, leading=1.2 * look.size, spaceBefore=3)
    bold = ParagraphStyle("bold", fontName="Helvetica-Bold", fontSize=look.size + 2, leading=look.size + 6)

    def block(sample):
        if sample == DRAWING:
            labels = [String(x, 80 - y, text, fontSize=7) for text, x, y in DIMENSIONS]
            return [Drawing(100, 80, Rect(25, 20, 30, 50, fillColor=None), *labels)], 100
        if isinstance(sample, str):
            return [Paragraph(sample, plain)], 170
        found = list(edges(sample, look))
        rows = [[""] * len(sample.body[0]) for _ in range(max(cell[3] for cell, *_ in found) + 1)]
        every = (0, 0), (-1, -1)
        style = [("FONT", *every, "Helvetica", look.size), ("VALIGN", *every, "MIDDLE")]
        style += [(f"{side}PADDING", *every, look.padding) for side in ("TOP", "BOTTOM")]
        for (text, top, left, bottom, right, kind), align, fill, borders in found:
            is_turned = kind == "head" and sample.has_turned_header
            rows[top][left] = _turned_label(text, look.size) if is_turned else text
            area = (left, top), (right, bottom)
            style += [("SPAN", *area)] * (area[0] != area[1]) + [("ALIGN", *area, align.upper())]
            style += [("BACKGROUND", *area, colors.HexColor(fill))] if fill else []
            if kind == "bar":
                style += [("TEXTCOLOR", *area, colors.white), ("FONTSIZE", *area, look.bar_scale * look.size)]
            sides = [((left, top), (left, bottom)), ((left, top), (right, top))]
            sides += [((right, top), (right, bottom)), ((left, bottom), (right, bottom))]
            for name, side, weight in zip(("BEFORE", "ABOVE", "AFTER", "BELOW"), sides, borders, strict=True):
                style += [(f"LINE{name}", *side, weight, colors.HexColor(look.rule_colour))] if weight else []
        table = Table(rows, style=style, hAlign="LEFT")
        title = [Paragraph(sample.title, bold)] * (look.title == "above")
        return [*title, table, Paragraph(sample.note, plain)], table.wrap(0, 0)[0]

    story = []
    for band in page.bands:
        blocks, widths = zip(*map(block, band), strict=True)
        style = [("VALIGN", (0, 0), (-1, -1), "TOP"), ("LEFTPADDING", (0, 0), (-1, -1), 0)]
        style += [("RIGHTPADDING", (0, 0), (-1, -1), look.gutter)]
        story += [Table([blocks], [w + look.gutter for w in widths], style=style, hAlign="LEFT"), Spacer(1, 12)]
    SimpleDocTemplate(str(path), pagesize=(1300, 800)).build(story)


def set_with_typst(pages, path):
    def block(sample, look):
        if sample == DRAWING:
            labels = "".join(f'place(dx: {x}pt, dy: {y}pt, text(7pt, "{text}")); ' for text, x, y in DIMENSIONS)
            return f"block(width: 100pt, height: 80pt, {{{labels}place(dx: 25pt, rect(width: 30pt, height: 50pt))}})"
        if isinstance(sample, str):
            return f"block(width: 170pt, par(justify: true, {json.dumps(sample, ensure_ascii=False)}))"
        parts = []
        for (text, top, left, bottom, right, kind), align, fill, borders in edges(sample, look):
            sides = zip(("left", "top", "right", "bottom"), borders, strict=True)
            stroke = (
                ", ".join(f'{side}: {weight}pt + rgb("{look.rule_colour}")' for side, weight in sides if weight) or ":"
            )
            ground, ink = (
                f'rgb("{fill}")' if fill else "none",
                f"white, {look.bar_scale}em" * (kind == "bar") or "black",
            )
            content = f"text({ink}, {json.dumps(text, ensure_ascii=False)})"
            if kind == "head" and sample.has_turned_header:
                content = f"rotate(-90deg, reflow: true, {content})"
            parts.append(
                f"table.cell(rowspan: {bottom - top + 1}, colspan: {right - left + 1}, align: {align} + horizon, "
                f"fill: {ground}, stroke: ({stroke}), {content})"
            )
        table = f"table(columns: {len(sample.body[0])}, stroke: none, inset: (x: 5pt, y: {look.padding + 1}pt), "
        title = f'strong(text(1.2em, "{sample.title}")), ' * (look.title == "above")
        note = f'block(width: 130pt, text(0.85em, "{sample.note}"))'
        return f"stack(spacing: 5pt, {title}{table}{', '.join(parts)}), {note})"

    source = "#set page(width: 1300pt, height: 800pt)\n" + "#pagebreak()\n".join(
        f"#set text({page.look.size}pt)\n"
        + "".join(
            f"#grid(columns: {len(band)}, gutter: {page.look.gutter}pt, "
            f"{', '.join(block(item, page.look) for item in band)})\n#v(10pt)\n"
            for band in page.bands
        )
        for page in pages
    )
    typst.compile(source.encode(), output=str(path), ignore_system_fonts=True)


def set_with_libreoffice(pages, path):
    with xlsxwriter.Workbook(path.with_suffix(".xlsx")) as book:
        for page in pages:
            sheet = book.add_worksheet()
            sheet.set_landscape()
            sheet.fit_to_pages(1, 1)
            row = 0
            for band in page.bands:
                column, height = 0, 0
                for item in band:
                    height = max(height, _write(book, sheet, row, column, item, page.look))
                    column += 4 if isinstance(item, str) else len(item.body[0]) + 1
                row += height + 1
            sheet.set_column(0, 24, 18)
    profile = f"-env:UserInstallation={(path.parent / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "pdf", "--outdir", path.parent]
    subprocess.run([*command, path.with_suffix(".xlsx")], check=True, capture_output=True, timeout=120)


def _write(book, sheet, row, column, sample, look):
    """Writes a table or prose into a sheet, and returns how many rows it takes."""
    if sample == DRAWING:
        return 0
    if isinstance(sample, str):
        sheet.merge_range(row, column, row + 8, column + 2, sample, book.add_format({"text_wrap": 1, "valign": "top"}))
        return 9
    start = row + (look.title == "above")
    if start > row:
        sheet.write(row, column, sample.title, book.add_format({"bold": True, "size": 13}))
    end = start
    for (text, top, left, bottom, right, kind), align, fill, borders in edges(sample, look):
        sides = zip(("left", "top", "right", "bottom"), borders, strict=True)
        options = {side: 2 if weight >= 1 else 1 for side, weight in sides if weight}
        options |= {"align": align, "valign": "vcenter", "text_wrap": "\n" in text}
        options |= {"border_color": look.rule_colour}
        options |= {"bg_color": fill} if fill else {}
        options |= {"font_color": "white", "size": 11 * look.bar_scale} if kind == "bar" else {}
        if (top, left) == (bottom, right):
            sheet.write_string(start + top, column + left, text, book.add_format(options))
        else:
            area = start + top, column + left, start + bottom, column + right
            sheet.merge_range(*area, text, book.add_format(options))
        if "\n" in text and top == bottom and sheet.row_sizes.get(start + top, [0])[0] < 30:
            sheet.set_row(start + top, 30)
        end = max(end, start + bottom + 1)
    sheet.write_string(end, column, sample.note, book.add_format({"size": 9}))
    return end + 1 - row

"""Measures how the numbers on simulated scans of the bundled booklets are read: python -m tools.measure_scans

The text layer of each page is the truth. A number counts as read if the entry at its place on the scan says the same.
"""

import io
import sys
import tempfile
from collections import Counter
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pypdfium2
from PIL import Image, ImageDraw, ImageFilter

import tablegen
from tablegen.read.files import read_file
from tablegen.read.grid import Entry

PAGES = [("hbs", "en", 8), ("spax", "de", 4), ("assy", "de", 26), ("ec5", "en", 11)]
OUTCOMES = "right", "uncertain", "no number", "wrong but certain"
SMUDGED_SHARE = 0.3


class Scanner(NamedTuple):
    dpi: int
    skew: float  # degrees
    blur: float  # pixels
    noise: float  # shades of grey
    quality: int | None  # of the JPEG; None for black and white
    smudges: bool = False


SCANNERS = {
    "300 dpi, grey": Scanner(300, 0.7, 0.8, 5, 75),
    "300 dpi, black and white": Scanner(300, -2.5, 0.8, 10, None),
    "150 dpi, blurred, JPEG quality 40": Scanner(150, 1.6, 0.7, 8, 40),
    "100 dpi, blurred, JPEG quality 40": Scanner(100, -1.1, 0.6, 8, 40),
    "200 dpi, smudged numbers only": Scanner(200, -0.5, 0.7, 6, 60, smudges=True),
}


def cells(path: Path, page: int | None = None) -> list[Entry]:
    return [entry for grid in read_file(path, page).grids for entry in grid.entries() if entry.text and entry.box]


def smudge(image: Image.Image, entry: Entry, scale: float, random: np.random.Generator) -> None:
    """Puts a dark or a white spot, a third to two thirds as high as a digit, on one digit of a number."""
    left, bottom, right, top = entry.box
    index = random.choice([index for index, character in enumerate(entry.text) if character in "0123456789"])
    x = (left + (index + random.uniform(0.2, 0.8)) / len(entry.text) * (right - left)) * scale
    y = image.height - (bottom + random.uniform(0.25, 0.8) * (top - bottom)) * scale
    radius = random.uniform(0.11, 0.22) * (top - bottom) * scale
    ImageDraw.Draw(image).circle((x, y), radius, fill=int(random.choice([30, 30, 255])))


def scanned(image: Image.Image, scanner: Scanner, random: np.random.Generator) -> bytes:
    image = image.rotate(scanner.skew, Image.Resampling.BICUBIC, fillcolor=255)
    shades = 20 + 0.88 * np.asarray(image.filter(ImageFilter.GaussianBlur(scanner.blur)))
    shades = np.clip(shades + random.normal(0, scanner.noise, shades.shape), 0, 255).astype(np.uint8)
    file = io.BytesIO()
    if scanner.quality:
        Image.fromarray(shades).save(file, "JPEG", quality=scanner.quality)
    else:
        Image.fromarray(shades > 175).save(file, "PNG")
    return file.getvalue()


def outcome(truth: Entry, read: list[Entry], size: tuple[float, float], skew: float) -> tuple[str, str]:
    left, bottom, right, top = truth.box
    middle = complex(*size) / 2
    at = (complex(left + right, bottom + top) / 2 - middle) * np.exp(1j * np.radians(skew)) + middle
    at *= 842 / max(size)
    there = [e for e in read if e.box.left <= at.real <= e.box.right and e.box.bottom <= at.imag <= e.box.top]
    if not there or not (there[0].is_uncertain or there[0].is_number):
        return "no number", there[0].text if there else ""
    if there[0].is_uncertain:
        return "uncertain", there[0].text
    values = [{notation: number.digits for notation, number in each.readings.items()} for each in (truth, there[0])]
    return "right" if values[0].items() & values[1].items() else "wrong but certain", there[0].text


def measure(booklet: Path, page: int, scanner: Scanner, folder: Path) -> Counter[str]:
    random = np.random.default_rng(page)
    sheet = pypdfium2.PdfDocument(booklet)[page - 1]
    image = sheet.render(scanner.dpi / 72, grayscale=True).to_pil().copy()
    numbers = [entry for entry in cells(booklet, page) if entry.is_number]
    if scanner.smudges:
        numbers = [entry for entry in numbers if random.random() < SMUDGED_SHARE]
        for entry in numbers:
            smudge(image, entry, scanner.dpi / 72, random)
    scan = folder / f"{booklet.stem}-{page}-{scanner.dpi}-{scanner.quality}"
    scan.write_bytes(scanned(image, scanner, random))
    read, counts = cells(scan), Counter[str]()
    for truth in numbers:
        kind, text = outcome(truth, read, sheet.get_size(), scanner.skew)
        counts[kind] += 1
        if kind in OUTCOMES[2:]:
            print(f"{scan.name}, {truth.place.row}/{truth.place.column}: {truth.text} {kind} {text}", file=sys.stderr)
    return counts


def main() -> None:
    print("| Scan | Numbers |", " | ".join(map(str.capitalize, OUTCOMES)), "|")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for catalog, language, _ in PAGES:
            tablegen.build(catalog, output=folder, lang=language, formats=["pdf"])
        for label, scanner in SCANNERS.items():
            pages = (measure(folder / each / f"{each}.pdf", page, scanner, folder) for each, _, page in PAGES)
            counts = sum(pages, Counter[str]())
            print(f"| {label} | {counts.total()} |", " | ".join(str(counts[kind]) for kind in OUTCOMES), "|")


if __name__ == "__main__":
    main()

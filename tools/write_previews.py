"""Makes the README's pictures.

python -m tools.write_previews
"""

from __future__ import annotations

from pathlib import Path
from tempfile import TemporaryDirectory

import pypdfium2

import tablegen

PREVIEW = Path(__file__).parents[1] / "output" / "preview"
# Of a page only the top is shown, so that the guides stay on the README's first screen.
WIDTH, MOST_HEIGHT = 900, 640
# Each picture: its PDF, and words that the wanted page is the first to have.
PAGES = {
    "page": ("hbs/hbs.pdf", "Timber–timber"),
    "audit": ("spax/spax-audit.pdf", "Unsafe as printed"),
    "chart": ("hbs/charts/shear.pdf", ""),
}


def main() -> None:
    PREVIEW.mkdir(parents=True, exist_ok=True)
    with TemporaryDirectory() as folder:
        tablegen.build("spax", "hbs", output=folder, formats="pdf")
        for name, (file, words) in PAGES.items():
            pages = pypdfium2.PdfDocument((Path(folder) / file).read_bytes())
            page = next(page for page in pages if words in page.get_textpage().get_text_range())
            picture = page.render(scale=WIDTH / page.get_width()).to_pil()
            top = picture.crop((0, 0, picture.width, min(picture.height, MOST_HEIGHT)))
            top.quantize(128).save(PREVIEW / f"{name}.png", optimize=True)


if __name__ == "__main__":
    main()

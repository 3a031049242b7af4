"""Makes the README's pictures.

python -m tools.write_previews
"""

from __future__ import annotations

from pathlib import Path
from tempfile import TemporaryDirectory

import pypdfium2

import tablegen

PREVIEW = Path(__file__).parents[1] / "output" / "preview"
# Each picture: its PDF, and words that the wanted page is the first to have.
PAGES = {
    "page": ("hbs/hbs.pdf", "[kN]"),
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
            page.render(scale=900 / page.get_width()).to_pil().quantize(128).save(
                PREVIEW / f"{name}.png", optimize=True
            )


if __name__ == "__main__":
    main()

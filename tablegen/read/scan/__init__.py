"""Reads a page from its picture, into the same glyphs and rules that a text layer gives. Needs the extra `ocr`.

The steps, in order: straighten, contrast, rules, snippets, reading, words, doubts, strays. `page` joins them.
"""

from importlib.util import find_spec

INSTALL_REMEDY = 'To have it read, install "tablegen[ocr]": run pip install ".[ocr]" in the folder of tablegen.'


def is_installed() -> bool:
    return all(find_spec(name) for name in ("rapidocr", "onnxruntime", "cv2"))

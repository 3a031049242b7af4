"""The neural networks in the wheel of rapidocr: where text is, which way up it stands, and what it says.

They are run directly. rapidocr's own pipeline gives no confidence for single characters, pads each number to the width
of a sentence, writes a log, and downloads what it misses.
"""

import os
import unicodedata
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

import cv2
import numpy as np

os.environ.setdefault("ORT_DISABLE_TELEMETRY", "1")
import onnxruntime

from tablegen.errors import InputError
from tablegen.read.scan import INSTALL_REMEDY
from tablegen.read.scan.raster import Pixels, resized

LINE_HEIGHT = 48  # of the pictures that the recogniser and the classifier take
_FRAME_WIDTH = 8  # the recogniser names a character, or none, for each strip of this width
_MIDDLE = 0.2  # of the strip in which a character is named, as that is mostly a little right of its middle
_CLASSIFIER_WIDTH = 192
_DETECTOR_STEP = 32  # the sides of its picture are multiples of this
_DETECTOR_SCALE = 0.45  # digits of 9 pixels are still found, and time grows with the area
_ONLY_FATAL_ERRORS = 4
_GREEK_LIKE_LATIN = dict(zip("ΑΒΕΖΗΙΚΜΝΟΡΤΥΧοκνχ", "ABEZHIKMNOPTYXokvx", strict=True))
_SAME_LOOK = _GREEK_LIKE_LATIN | {
    "µ": "μ",
    "∅": "Ø",
    "⌀": "Ø",
    "∙": "·",
    "⋅": "·",
    "º": "°",
    "−": "-",
    "―": "—",
}
_SAME_SHAPE = "xX×", "cC", "sS", "vV", "wW", "zZ", "1lI", "0Oo", "-–—"
_SIGNS = "§©®°±·×¼½¾Øø–—‘’“”†‡•…‰′″€™←↑→↓√∞≈≠≤≥"
_LETTERS = "ÄÖÜäöüßÀÉÈàáâåæçèéêëìíîïñòóôùúûÅÆαβγδεζηθλμξπρστφψωΔΣΦΩ"


class Character(NamedTuple):
    text: str
    x: float  # its middle, roughly, in pixels
    confidence: float


@cache
def _network(pattern: str) -> onnxruntime.InferenceSession:
    package = find_spec("rapidocr")
    assert package and package.origin
    files = sorted(Path(package.origin).parent.glob(f"models/{pattern}.onnx"))
    if not files:
        raise InputError("This version of rapidocr lacks a model.", INSTALL_REMEDY)
    onnxruntime.disable_telemetry_events()
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = 1  # lines are so small that it is faster to read one on each core
    options.log_severity_level = _ONLY_FATAL_ERRORS
    return onnxruntime.InferenceSession(files[-1].read_bytes(), options, providers=["CPUExecutionProvider"])


def _run(pattern: str, grey: Pixels) -> np.ndarray:
    network = _network(pattern)
    colours = np.repeat(grey.astype(np.float32)[None, None] / 127.5 - 1, 3, axis=1)
    return network.run(None, {network.get_inputs()[0].name: colours})[0][0]


def detect_text(grey: Pixels) -> Pixels:
    """Returns a mask of strips that run along the middle of each line of text."""
    height, width = (max(round(side * _DETECTOR_SCALE / _DETECTOR_STEP), 1) * _DETECTOR_STEP for side in grey.shape)
    likelihood = _run("*_det_*", resized(grey, width, height))[0]
    return cv2.resize(likelihood, grey.shape[::-1]) > 0.3  # the threshold with which it was trained


def chance_upside_down(line: Pixels) -> float:
    shown = line[:, :_CLASSIFIER_WIDTH]
    return float(
        _run("*_cls_*", np.pad(shown, ((0, 0), (0, _CLASSIFIER_WIDTH - shown.shape[1])), constant_values=127))[1]
    )


@cache
def _alphabet() -> tuple[list[str], np.ndarray, np.ndarray]:
    """Returns the characters that may be read, the recogniser's classes for them, and where each one's classes start.

    Classes that look alike count as one. The first character is the empty one, which parts two others.
    """
    names = ["", *_network("*_rec_*").get_modelmeta().custom_metadata_map["character"].splitlines(), " "]
    plain = [_SAME_LOOK.get(name, name if name in _SIGNS else unicodedata.normalize("NFKC", name)) for name in names]
    plain = [_SAME_LOOK.get(text, text) for text in plain]
    known = {"", *map(chr, range(32, 127)), *_SIGNS, *_LETTERS}
    pairs = sorted((text, index) for index, text in enumerate(plain) if text in known)
    texts, starts = np.unique([text for text, _ in pairs], return_index=True)
    return texts.tolist(), np.array([index for _, index in pairs]), starts


@cache
def _alike(index: int) -> np.ndarray:
    """Marks the characters that are drawn like one. To waver between them is no doubt, as no other digit is meant."""
    texts = _alphabet()[0]
    shape = next((shape for shape in _SAME_SHAPE if texts[index] in set(shape)), [texts[index]])
    return np.isin(texts, list(shape)).astype(np.float32)


def load_recogniser() -> None:
    """Loads the recogniser, so that several threads do not each load it."""
    _alphabet()


def recognise(line: Pixels) -> list[Character]:
    """Reads a line of dark text on white, which is `LINE_HEIGHT` high."""
    width = line.shape[1]
    texts, classes, starts = _alphabet()
    padded = np.pad(line, ((0, 0), (0, -width % _FRAME_WIDTH)), mode="edge")
    chances = np.add.reduceat(_run("*_rec_*", padded)[:, classes], starts, axis=1)
    best = chances.argmax(axis=1)
    runs = np.split(np.arange(len(best)), np.flatnonzero(np.diff(best)) + 1)
    return [
        Character(texts[index], (run.mean() + _MIDDLE) * _FRAME_WIDTH, float((chances[run] @ _alike(index)).max()))
        for run in runs
        if (index := best[run[0]])
    ]

"""Reads a PNG, JPEG or TIFF file like a scanned PDF."""

from pathlib import Path

from tablegen.errors import InputError, Place
from tablegen.read.grid import FileContents
from tablegen.read.layout.grids import GridCollector
from tablegen.read.scan import INSTALL_REMEDY, is_installed
from tablegen.read.scan.pictures import open_images, picture_of_image
from tablegen.read.scan.scans import Scans


def read_picture_file(content: bytes, path: Path, page: int | None) -> FileContents:
    if not is_installed():
        raise InputError("This is a picture.", INSTALL_REMEDY, Place(path))
    collector, scans = GridCollector(path), Scans()
    for number, image in open_images(content, path, page):
        collector.add_page(number, scans.read(picture_of_image(image), number))
    return scans.placed(FileContents(collector.grids, collector.lines))

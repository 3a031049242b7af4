"""The size of a PNG, in pixels and on paper."""

import struct
import zlib

PRINT_PPI = 300
_HEADER = 33  # bytes, up to the end of the first chunk


def pixels_of(png: bytes) -> tuple[int, int]:
    return int.from_bytes(png[16:20]), int.from_bytes(png[20:24])


def with_resolution(png: bytes) -> bytes:
    """Records PRINT_PPI, without which a layout program places the picture at 72."""
    per_metre = round(PRINT_PPI / 0.0254)
    chunk = b"pHYs" + struct.pack(">IIB", per_metre, per_metre, 1)
    framed = struct.pack(">I", len(chunk) - 4) + chunk + struct.pack(">I", zlib.crc32(chunk))
    return png[:_HEADER] + framed + png[_HEADER:]

"""Runs Typst, shut in a folder of its own, with no system fonts and no packages."""

import json
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, Literal

import typst

from tablegen.errors import InputError
from tablegen.render.layout import BANNER_BAR, BANNER_FILL
from tablegen.render.theme import Theme

PICTURE_PPI = 288
_RUNS_REMEMBERED = 11
_TEMPLATES = Path(__file__).parent / "typst"


def typeset(
    template: str, data: object, theme: Theme, kind: Literal["pdf", "png", "svg"] = "pdf", ppi: float = PICTURE_PPI
) -> Any:
    """Runs a template. The data goes in as JSON and never as source, so that text stays text."""
    with _compiler(template, data, theme) as compiler:
        return compiler.compile(format=kind, ppi=ppi)


def typeset_with_report(template: str, data: object, theme: Theme) -> tuple[bytes, Any]:
    """Makes a PDF, and gives with it what the template has labelled <report>."""
    with _compiler(template, data, theme) as compiler:
        pdf = compiler.compile()
        assert isinstance(pdf, bytes)
        return pdf, _report(compiler)


def report_of(template: str, data: object, theme: Theme) -> Any:
    with _compiler(template, data, theme) as compiler:
        return _report(compiler)


def _report(compiler: typst.Compiler) -> Any:
    return json.loads(compiler.query("<report>", field="value"))


def forget_layouts() -> None:
    """Frees what Typst has laid out. It drops only what its last runs did not use, so it is run on nothing."""
    with TemporaryDirectory(ignore_cleanup_errors=True) as name:
        (Path(name) / "empty.typ").touch()
        compiler = typst.Compiler(str(Path(name) / "empty.typ"), root=name, ignore_system_fonts=True)
        for _ in range(_RUNS_REMEMBERED + 1):
            compiler.compile(format="svg")


@contextmanager
def _compiler(template: str, data: object, theme: Theme) -> Iterator[typst.Compiler]:
    # Windows cannot delete a font that Typst still has open.
    with TemporaryDirectory(ignore_cleanup_errors=True) as name:
        folder = Path(name)
        for source in _TEMPLATES.glob("*.typ"):
            (folder / source.name).write_bytes(source.read_bytes())
        for number, font in enumerate(theme.font_files):
            (folder / f"{number}{font.suffix.lower()}").write_bytes(font.read_bytes())
        if theme.logo:
            (folder / logo_name(theme)).write_bytes(theme.logo.content)
        inputs = {"data": json.dumps(data, ensure_ascii=False, separators=(",", ":"))}
        yield typst.Compiler(str(folder / template), name, [name], ignore_system_fonts=True, sys_inputs=inputs)


def require_readable_logo(theme: Theme) -> None:
    try:
        pictures([], theme)
    except typst.TypstError as error:
        remedy = "Export it again, as one file that links to no other."
        raise InputError(
            f"The logo cannot be read: {error.message}.", remedy, theme.logo and theme.logo.place
        ) from None


def template_colours(theme: Theme) -> dict[str, str]:
    return theme.colours.model_dump(exclude={"palette"}) | {"banner": BANNER_FILL, "banner_bar": BANNER_BAR}


def logo_name(theme: Theme) -> str:
    return f"logo{theme.logo.suffix}" if theme.logo else ""


def pictures(svgs: Sequence[tuple[str, float]], theme: Theme) -> list[bytes]:
    """Makes PNGs for Excel: each SVG at its width in mm, and last the theme's logo if it has one."""
    if not (svgs or theme.logo):
        return []
    pages = typeset("pictures.typ", {"svgs": svgs, "logo": logo_name(theme)}, theme, "png")
    return pages if isinstance(pages, list) else [pages]

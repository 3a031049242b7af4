"""Edits the XML parts of a workbook in place. minidom keeps the namespace prefixes, on which Excel insists."""

import posixpath
from collections.abc import Collection
from itertools import count
from xml.dom.minidom import Document, Element, parseString
from zipfile import ZipFile

RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_STRICT = "http://purl.oclc.org/ooxml/"
_NO_RELATIONS = b'<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships"/>'


def children(parent: Element, name: str) -> list[Element]:
    return [node for node in parent.childNodes if isinstance(node, Element) and _local(node) == name]


def add(parent: Element, name: str, before: Collection[str] = (), /, **attributes: object) -> Element:
    """Adds a last child, or one ahead of the first that is named in `before`."""
    assert parent.ownerDocument
    prefix, colon, _ = parent.tagName.rpartition(":")
    element = parent.ownerDocument.createElement(prefix + colon + name)
    for key, value in attributes.items():
        element.setAttribute(key, str(value))
    later = (node for node in parent.childNodes if isinstance(node, Element) and _stands_for(node) in before)
    parent.insertBefore(element, next(later, None))
    return element


def child(parent: Element, name: str, before: Collection[str] = ()) -> Element:
    """Gives the child of this name, which is added if there is none."""
    return next(iter(children(parent, name)), None) or add(parent, name, before)


def relations_namespace(root: Element) -> str:
    """Gives the namespace of relations for this part, which is another in Strict Open XML."""
    return f"{_STRICT}officeDocument/relationships" if (root.namespaceURI or "").startswith(_STRICT) else RELATIONS


def add_text(parent: Element, name: str, text: str) -> Element:
    element = add(parent, name)
    assert parent.ownerDocument
    element.appendChild(parent.ownerDocument.createTextNode(text))
    return element


def _local(element: Element) -> str:
    return element.tagName.rpartition(":")[2]


def _stands_for(element: Element) -> str:
    """Names an element, or what it wraps: Excel wraps form controls to hide them from older programs."""
    if _local(element) not in ("AlternateContent", "Choice"):
        return _local(element)
    return next((_stands_for(node) for node in element.childNodes if isinstance(node, Element)), "")


class Parts:
    def __init__(self, archive: ZipFile) -> None:
        self.contents = {name: archive.read(name) for name in archive.namelist()}
        self._opened: dict[str, Document] = {}

    def root(self, name: str) -> Element:
        if name not in self._opened:
            self._opened[name] = parseString(self.contents[name])
        root = self._opened[name].documentElement
        assert root
        return root

    def _links(self, owner: str) -> Element:
        folder, name = posixpath.split(owner)
        part = posixpath.join(folder, "_rels", f"{name}.rels")
        self.contents.setdefault(part, _NO_RELATIONS)
        return self.root(part)

    def linked(self, owner: str, attribute: str, value: str) -> str | None:
        """Finds the part that `owner` refers to by this Id or Type."""
        for link in children(self._links(owner), "Relationship"):
            if link.getAttribute(attribute).rpartition("/")[2] == value:
                target = posixpath.join(posixpath.dirname(owner), link.getAttribute("Target"))
                return posixpath.normpath(target).lstrip("/")
        return None

    def create(self, owner: str, relation: str, pattern: str, content_type: str, content: bytes) -> tuple[str, str]:
        """Adds a part that `owner` refers to, and gives its name and the id of the reference."""
        name = next(name for number in count(1) if (name := pattern.format(number)) not in self.contents)
        self.contents[name] = content
        links = self._links(owner)
        taken = {link.getAttribute("Id") for link in children(links, "Relationship")}
        identifier = next(f"rId{number}" for number in count(1) if f"rId{number}" not in taken)
        target = posixpath.relpath(f"/{name}", f"/{posixpath.dirname(owner)}")
        add(links, "Relationship", Id=identifier, Type=relation, Target=target)
        add(self.root("[Content_Types].xml"), "Override", PartName=f"/{name}", ContentType=content_type)
        return name, identifier

    def finished(self) -> dict[str, bytes]:
        return self.contents | {name: opened.toxml("UTF-8", standalone=True) for name, opened in self._opened.items()}

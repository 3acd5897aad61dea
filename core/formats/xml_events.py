"""Streaming XML, with names in lower case and without namespaces. Entities are neither expanded nor fetched."""

import re
from xml.parsers import expat

from ..errors import LoadError
from .drafting.draft import lowered
from .limits import check_nesting
from .source import Source


def root_name(source: Source) -> str | None:
    head = source.text[:200_000].lstrip()
    if not head.startswith("<"):
        return None
    if doctype := re.search(r"<!DOCTYPE\s+(html|graphml|gexf)", head, re.I):
        return doctype.group(1).lower()
    tag = re.search(r"<(?:[\w.-]+:)?([A-Za-z][\w.-]*)", re.sub(r"<!--.*?(-->|\Z)", "", head, flags=re.S))
    return tag.group(1).lower() if tag else None


def _local_names(attributes: dict[str, str]) -> list[tuple[str, str]]:
    """Those with a prefix come first, so that "id" wins over "xml:id"."""
    prefixed = [(key.rpartition(":")[2], value) for key, value in attributes.items() if ":" in key]
    return [*prefixed, *attributes.items()]


class XmlReader:
    """Subclasses fill in `start` and `end`. `path` holds the names of the enclosing elements."""

    def __init__(self) -> None:
        self.path: list[str] = []
        self._text: list[str] = []
        self._parser = expat.ParserCreate()
        self._skipped_lines = 0

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        raise NotImplementedError

    def end(self, tag: str, text: str) -> None:
        """`text` is all the text inside the element up to its first child."""

    @property
    def line(self) -> int:
        return self._parser.CurrentLineNumber + self._skipped_lines

    def required(self, tag: str, attributes: dict[str, str], name: str) -> str:
        if not (value := attributes.get(name, "").strip()):
            raise LoadError(f"Line {self.line}: This <{tag}> has no {name}.")
        return value

    def parse(self, source: Source) -> None:
        text = source.text.lstrip()
        self._skipped_lines = source.text.count("\n", 0, len(source.text) - len(text))
        parser, own_text = self._parser, list[str]()

        def on_start(name: str, attributes: dict[str, str]) -> None:
            check_nesting(len(self.path), self.line)
            if own_text and not own_text[-1]:
                own_text[-1] = "".join(self._text).strip()
            self._text.clear()
            tag = name.rpartition(":")[2].lower()
            self.start(tag, lowered(_local_names(attributes)))
            self.path.append(tag)
            own_text.append("")

        def on_end(_: str) -> None:
            self.end(self.path.pop(), own_text.pop() or "".join(self._text).strip())
            self._text.clear()

        def on_entity(*_: object) -> None:
            raise LoadError(f"Line {self.line}: The XML uses entities of its own, which are not expanded. Remove them.")

        def on_attribute_list(element: str, name: str, kind: str, default: str | None, required: int) -> None:
            if default is not None:  # It would be copied into every element.
                raise LoadError(f"Line {self.line}: The XML's DTD gives attributes default values. Remove the DTD.")

        parser.AttlistDeclHandler = on_attribute_list
        parser.StartElementHandler, parser.EndElementHandler = on_start, on_end
        parser.CharacterDataHandler = self._text.append
        parser.EntityDeclHandler = parser.SkippedEntityHandler = on_entity
        for part, final in ((text, False), ("", True)):
            try:
                parser.Parse(part, final)
            except expat.ExpatError as error:
                cause = "is cut off" if final else f"is faulty: {expat.ErrorString(error.code)}"
                raise LoadError(f"Line {error.lineno + self._skipped_lines}: The XML {cause}.") from None

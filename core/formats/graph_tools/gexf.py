"""GEXF, the format of Gephi, in any version. A dynamic graph is read as the union over time."""

from collections import defaultdict

from ..drafting.draft import Draft, Format
from ..drafting.link_values import WEIGHT
from ..source import Source
from ..xml_events import XmlReader, root_name


class _Reader(XmlReader):
    def __init__(self, draft: Draft) -> None:
        super().__init__()
        self.draft = draft
        self.titles: dict[str, dict[str, str]] = defaultdict(dict)  # By class, as the defaults are.
        self.open_nodes: list[tuple[int, dict[str, str]]] = []
        self.valued: set[str] = set()  # The titles that the latest edge has a value for.
        self.attribute_class, self.title = "node", ""
        self.defaults: dict[str, dict[str, str]] = defaultdict(dict)

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        draft = self.draft
        if tag == "graph":
            draft.directed |= attributes.get("defaultedgetype", "").lower() == "directed"
            draft.unordered = not draft.directed
            if attributes.get("mode") == "dynamic":
                draft.notes.append("Times were ignored, so every node and edge counts.")
                draft.assume("every node and link is there at all times")
        elif tag == "attributes":
            self.attribute_class = attributes.get("class", "node").lower()
        elif tag == "attribute":
            self.title = attributes.get("title", "").strip().lower()
            self.titles[self.attribute_class][attributes.get("id", "")] = self.title
        elif tag == "node":
            self.open_nodes.append((draft.declare(self.required(tag, attributes, "id")), attributes))
        elif tag == "edge":
            draft.edge(self.required(tag, attributes, "source"), self.required(tag, attributes, "target"))
            del attributes["source"], attributes["target"]
            kind = attributes.pop("type", "").lower()
            draft.note_link(self.defaults["edge"])
            draft.describe_link(attributes)
            if kind == "directed":
                draft.point()
                draft.has_arcs = True
            elif kind in ("undirected", "mutual"):
                draft.run_both_ways()
            self.valued.clear()
        elif tag == "attvalue":
            key, value = attributes.get("for", attributes.get("id", "")), attributes.get("value", "")
            if "edge" in self.path:
                self.note_edge_value(self.titles["edge"].get(key, key.lower()), value)
            elif self.open_nodes:
                self.open_nodes[-1][1].setdefault(self.titles["node"].get(key, key.lower()), value)
        elif tag == "position" and self.open_nodes:
            attributes.pop("z", None)
            self.open_nodes[-1][1].update(attributes)

    def note_edge_value(self, title: str, value: str) -> None:
        """In a dynamic graph, an edge has one for each time."""
        row = self.draft.edge_count - 1
        if title in self.valued:
            self.draft.columns.take(row, {title: value})
            self.draft.values.put_beside(range(row, row + 1), {title: value})
        elif row >= 0:
            self.draft.note_link({title: value})
            self.valued.add(title)

    def end(self, tag: str, text: str) -> None:
        if tag == "node":
            node, attributes = self.open_nodes.pop()
            self.draft.describe(node, attributes)
            defaults = self.defaults["node"]
            self.draft.note_cells(node, {key: text for key, text in defaults.items() if key not in attributes})
        elif tag == "default":
            self.defaults[self.attribute_class][self.title] = text


def read(source: Source, draft: Draft) -> None:
    _Reader(draft).parse(source)
    draft.values.fill(WEIGHT, 1, draft.edge_count)  # Gephi leaves out a weight of 1.


FORMAT = Format("GEXF", (".gexf",), lambda source: root_name(source) == "gexf", read)

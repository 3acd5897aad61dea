"""GraphML, including yEd's labels and groups and OSMnx's coordinates."""

from ...errors import LoadError
from ..drafting.draft import Draft, Format, number
from ..source import Source
from ..xml_events import XmlReader, root_name


class _Reader(XmlReader):
    def __init__(self, draft: Draft) -> None:
        super().__init__()
        self.draft = draft
        self.key_names: dict[str, str] = {}
        self.open_nodes: list[tuple[int, dict[str, str]]] = []
        self.key = self.key_is_for = ""
        self.defaults: dict[str, str] = {}
        self.edge_defaults: dict[str, str] = {}
        self.graphs = 0
        self.open_graphs: list[bool] = []  # Whether each is directed.

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        draft, parent = self.draft, self.path[-1] if self.path else ""
        if tag == "key":
            self.key = self.key_names[attributes.get("id", "")] = (
                attributes.get("attr.name", attributes.get("id", "")).strip().lower()
            )
            self.key_is_for = attributes.get("for", "all")
        elif tag == "data":
            self.key = self.key_names.get(attributes.get("key", ""), attributes.get("key", "").lower())
        elif tag == "geometry" and self.open_nodes and "y" in attributes:
            x, y, width, height = (number(attributes.get(name, 0)) for name in ("x", "y", "width", "height"))
            draft.place(self.open_nodes[-1][0], x + width / 2, y + height / 2, downward=True)
        elif tag == "arrows" and "edge" in self.path:
            draft.follow_arrows(*(attributes.get(end, "none") != "none" for end in ("source", "target")))
        elif "data" in self.path:
            return
        elif tag == "graph":
            self.graphs += parent == "graphml"
            if self.graphs > 1:
                raise LoadError(f"Line {self.line}: The file holds a second graph. Save each in its own file.")
            self.open_graphs.append(attributes.get("edgedefault", "").lower() == "directed")
            if len(self.open_graphs) == 1:
                draft.directed, draft.unordered = self.open_graphs[0], not self.open_graphs[0]
            draft.has_arcs |= self.open_graphs[-1]
        elif tag == "node":
            self.open_nodes.append((draft.declare(self.required(tag, attributes, "id")), attributes))
        elif tag == "edge":
            draft.edge(self.required(tag, attributes, "source"), self.required(tag, attributes, "target"))
            del attributes["source"], attributes["target"]
            if "directed" in attributes or len(self.open_graphs) > 1:
                self.direct(attributes.pop("directed", "").lower())
            if self.edge_defaults:
                draft.note_link(self.edge_defaults)
            draft.describe_link(attributes)
        elif tag == "hyperedge":
            raise LoadError(f"Line {self.line}: The file has hyperedges. Weaklink needs edges between two nodes.")

    def direct(self, stated: str) -> None:
        is_directed = stated in ("true", "1") if stated else any(self.open_graphs[-1:])
        self.draft.has_arcs |= is_directed
        if is_directed and not self.draft.directed:
            self.draft.point()
        elif self.draft.directed and not is_directed:
            self.draft.run_both_ways()

    def end(self, tag: str, text: str) -> None:
        parent = self.path[-1] if self.path else ""
        if tag == "node" and "data" not in self.path:
            node, attributes = self.open_nodes.pop()
            self.draft.describe(node, attributes)
            self.draft.note_cells(node, {key: text for key, text in self.defaults.items() if key not in attributes})
        elif tag == "graph" and "data" not in self.path:
            self.open_graphs.pop()
        elif tag == "default" and parent == "key":
            if self.key_is_for in ("node", "all"):
                self.defaults[self.key] = text
            if self.key_is_for in ("edge", "all"):
                self.edge_defaults[self.key] = text
        elif tag in ("nodelabel", "label.text") and self.open_nodes and text and "edge" not in self.path:
            self.open_nodes[-1][1].setdefault("label", text)
        elif tag == "data" and parent == "node" and text and self.open_nodes:
            self.open_nodes[-1][1][self.key] = text
        elif tag == "data" and parent == "edge":
            self.draft.describe_link({self.key: text})
        elif tag == "data" and self.key == "crs":
            self.draft.plane_is_geographic = "4326" in text or "longlat" in text


def read(source: Source, draft: Draft) -> None:
    _Reader(draft).parse(source)


FORMAT = Format("GraphML", (".graphml",), lambda source: root_name(source) == "graphml", read)

"""Graphviz DOT, by the grammar in its documentation. pydot leaves subgraph ends and ports to its caller."""

import itertools
import re
from collections.abc import Iterator

import numpy as np

from ...errors import LoadError
from ...phrases import quoted
from ..drafting.columns import is_telling
from ..drafting.draft import Draft, Format
from ..drafting.unkept import MOST_COLUMNS
from ..limits import check_nesting
from ..source import Source, line_at

_TOKEN = re.compile(
    r'(?P<skip>\s+|//[^\n]*|#[^\n]*|/\*.*?(?:\*/|\Z))|"(?P<string>(?:[^"\\]|\\.)*+)"|(?P<mark>->|--|[{}\[\];,=:+<])'
    r"|(?P<word>-?[\w.\x80-\U0010ffff]+)",
    re.S,
)
_KEYWORDS = ("strict", "graph", "digraph", "subgraph", "node", "edge")
_LONGEST_LABEL = 1000  # One label can go to any number of nodes.
Nodes = dict[int, None]  # A set that keeps its order.
_ANGLE = re.compile("[<>]")


class _Parser:
    """`kind` is "id", "end", or the keyword or punctuation itself."""

    def __init__(self, text: str, draft: Draft) -> None:
        self.text, self.draft, self.offset = text, draft, 0
        self._tokens = self._scan()
        self.kind, self.value = next(self._tokens)

    def fault(self, cause: str) -> LoadError:
        return LoadError(f"Line {line_at(self.text, min(self.offset, len(self.text.rstrip())))}: {cause}")

    def _scan(self) -> Iterator[tuple[str, str]]:
        while self.offset < len(self.text):
            match = _TOKEN.match(self.text, self.offset)
            if not match:
                character = self.text[self.offset]
                raise self.fault(
                    "The file is cut off in a string." if character == '"' else f"Unexpected {character!r}."
                )
            self.offset = match.end()
            if match.lastgroup == "string":
                yield "id", match["string"].replace("\\\n", "").replace('\\"', '"')
            elif match.lastgroup == "word":
                yield (match[0].lower() if match[0].lower() in _KEYWORDS else "id"), match[0]
            elif match[0] == "<":
                yield "id", self._html_string()
            elif match.lastgroup == "mark":
                yield match[0], match[0]
        while True:
            yield "end", ""

    def _html_string(self) -> str:
        start, depth = self.offset, 1
        for bracket in _ANGLE.finditer(self.text, start):
            depth += 1 if bracket[0] == "<" else -1
            if not depth:
                self.offset = bracket.end()
                return self.text[start : bracket.start()]
        raise self.fault("The file is cut off in an HTML label.")

    def accept(self, *kinds: str) -> bool:
        if self.kind not in kinds:
            return False
        self.kind, self.value = next(self._tokens)
        return True

    def expect(self, *kinds: str) -> str:
        value = self.value
        if not self.accept(*kinds):
            wanted = "a name" if kinds[0] == "id" else kinds[0]
            raise self.fault(
                "The file is cut off." if self.kind == "end" else f"Expected {wanted}, found {quoted(value)}."
            )
        return value

    def name(self) -> str:
        parts = [self.expect("id", *_KEYWORDS)]
        while self.accept("+"):
            parts.append(self.expect("id"))
        return "".join(parts)

    def graph(self) -> None:
        if self.accept("strict"):
            self.draft.rule_for_repeats = "merged"
        self.draft.directed = self.expect("graph", "digraph").lower() == "digraph"
        self.accept("id")
        self.subgraphs: dict[str, Nodes] = {}
        self.defaults: dict[str, dict[str, str]] = {"node": {}, "edge": {}}
        self.block(1)
        self.accept(";")
        if self.kind != "end":
            raise self.fault("More follows the end of the graph. Save each graph in its own file.")

    def block(self, depth: int) -> Nodes:
        """The nodes that the statements in braces mention."""
        check_nesting(depth)
        self.expect("{")
        members: Nodes = {}
        outer, self.defaults = self.defaults, dict(self.defaults)
        while not self.accept("}"):
            if (kind := self.kind) in self.defaults and self.accept(kind):
                self.defaults[kind] = self.bounded(self.defaults[kind] | self.attributes())
            elif self.accept("graph"):
                self.attributes()
            elif not self.accept(";"):
                self.statement(depth, members)
        self.defaults = outer
        return members

    def bounded(self, attributes: dict[str, str]) -> dict[str, str]:
        return dict(itertools.islice(attributes.items(), MOST_COLUMNS)) | self.telling(attributes)

    def telling(self, attributes: dict[str, str]) -> dict[str, str]:
        return {key: text for key, text in attributes.items() if key == "style" or is_telling(key, self.draft.choices)}

    def statement(self, depth: int, members: Nodes) -> None:
        named = self.kind == "id"
        tails = self.ends(depth, members)
        linked, edges_before, rows = False, self.draft.edge_count, list[range]()
        while self.accept("->", "--"):
            heads, linked = self.ends(depth, members), True
            before = self.draft.edge_count
            self.link(tails, heads)
            rows.append(range(before, self.draft.edge_count))
            tails = heads
        attributes = self.attributes()
        if linked and self.draft.edge_count == edges_before + 1:
            self.draft.values.put_record(edges_before, self.defaults["edge"])
            self.draft.describe_link(attributes)
        elif linked:
            self.draft.values.put_beside(range(edges_before, self.draft.edge_count), self.defaults["edge"] | attributes)
        if linked and (telling := self.telling(self.defaults["edge"] | attributes)):
            for row in itertools.chain(*rows):
                self.draft.columns.take(row, telling)
                if "invis" in telling.get("style", ""):  # It is there to steer the layout.
                    self.draft.marks.off[row] = "invisible edge"
        if named and not linked and attributes:
            label = re.sub(r"^\\N$|\\[nlr]", " ", attributes.get("label", "")[:_LONGEST_LABEL])
            for node in tails:
                self.draft.describe(node, attributes | {"label": label})

    def link(self, tails: Nodes, heads: Nodes) -> None:
        self.draft.limits.check_edges(self.draft.edge_count + len(tails) * len(heads))
        if len(tails) == len(heads) == 1:
            self.draft.join(*tails, *heads)
        elif tails and heads:
            ends = np.array(list(tails), np.intc), np.array(list(heads), np.intc)
            self.draft.add_edges(np.column_stack([np.repeat(ends[0], len(heads)), np.tile(ends[1], len(tails))]))

    def ends(self, depth: int, members: Nodes) -> Nodes:
        """The nodes of a list or subgraph. Those that it mentions here are also added to `members`."""
        nodes: Nodes = {}
        if self.accept("subgraph") or self.kind == "{":
            nodes = self.subgraphs.setdefault(self.name(), {}) if self.kind == "id" else nodes
            if self.kind == "{":
                nodes.update(mentioned := self.block(depth + 1))
                members.update(mentioned)
            return nodes
        while not nodes or (self.accept(",") and self.kind == "id"):
            name = self.name()
            if self.accept("="):
                self.name()
                self.accept(",")
                break
            if self.defaults["node"] and name not in self.draft.numbers:
                states = {key: text for key, text in self.defaults["node"].items() if key != "style"}
                self.draft.note_cells(self.draft.node(name), states)
            nodes[self.draft.node(name)] = None
            while self.accept(":"):  # A port.
                self.name()
        members.update(nodes)
        return nodes

    def attributes(self) -> dict[str, str]:
        found = {}
        while self.accept("["):
            while not self.accept("]"):
                key = self.name()
                found[key.lower()] = self.name() if self.accept("=") else ""
                self.accept(",", ";")
        return found


def read(source: Source, draft: Draft) -> None:
    _Parser(source.text, draft).graph()


def _recognises(source: Source) -> object:
    return re.match(
        r'(strict\s++)?(di)?graph\b\s*+("(?:[^"\\]|\\.)*+"|[\w.]++)?\s*+(//.*+\s*+)?\{', source.opening, re.I
    )


FORMAT = Format("DOT", (".dot", ".gv"), _recognises, read)

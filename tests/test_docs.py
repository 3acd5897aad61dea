"""The manual's links lead somewhere, and its worked example works."""

import doctest
import re
from pathlib import Path
from types import ModuleType

import networkx as nx
import pytest

from tests import reference
from weaklink.core import attack
from weaklink.core.strategies import STRATEGIES

ROOT = Path(__file__).parents[1]
EXAMPLE = ROOT / "docs" / "adding-a-strategy.md"


def code_blocks(language):
    return re.findall(rf"```{language}\n(.*?)```", EXAMPLE.read_text(encoding="utf-8"), re.DOTALL)


@pytest.fixture
def example_strategy(monkeypatch):
    """Follows the page: its first block is the new module, and its second is the line for the registry."""
    source, registry_line = code_blocks("python")
    module = ModuleType("weaklink.core.strategies.neighbour_degree")
    module.__package__ = "weaklink.core.strategies"
    exec(source, vars(module))
    ((name, strategy),) = eval(f"{{{registry_line}}}", {"neighbour_degree": module}).items()
    monkeypatch.setitem(STRATEGIES, name, strategy)
    return name


@pytest.mark.usefixtures("example_strategy")
def test_the_example_prints_what_the_page_says():
    (session,) = code_blocks("pycon")
    outcome = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(session, {}, EXAMPLE.name, None, 0))
    assert outcome.attempted
    assert not outcome.failed


@pytest.mark.parametrize("seed", range(5))
def test_the_example_follows_its_rule(example_strategy, seed):
    def neighbours_links(graph):
        return {node: sum(graph.degree[other] for other in graph[node]) for node in graph}

    graph = reference.random_graph(seed)
    removed = attack(graph, example_strategy, target=0).removed
    assert reference.numbers(removed) == reference.greedy(graph, neighbours_links)


def test_the_example_spares_protected_nodes(example_strategy):
    assert attack(nx.star_graph(3), example_strategy, target=0, protected=[0]).removed == ["1", "2", "3"]


def anchors(page):
    headings = re.findall(r"^#+ (.+)", page.read_text(encoding="utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))], ids=lambda page: page.name)
def test_links_lead_to_a_file_and_a_heading(page):
    for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        target = page.parent / path if path else page
        assert target.exists()
        assert not anchor or anchor in anchors(target)

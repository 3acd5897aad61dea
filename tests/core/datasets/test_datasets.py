import networkx as nx
import pytest

from weaklink.core import LoadError, load
from weaklink.core.datasets import DATASETS
from weaklink.core.datasets.generators import GENERATORS

PUBLISHED_SIZES = {
    "us-power-grid": (4941, 6594),
    "water-net6": (3356, 3830),
    "ieee-57": (57, 78),
    "europe-backbone": (852, 1287),
    "germany50": (50, 88),
    "karate": (34, 78),
    "dolphins": (62, 159),
    "les-miserables": (77, 254),
    "football": (115, 613),
    "netscience": (1589, 2742),
}


def as_networkx(source):
    return nx.from_scipy_sparse_array(load(source).adjacency)


@pytest.mark.parametrize("name", DATASETS)
def test_bundled_networks_have_their_published_sizes(name):
    network = load(name)
    assert (network.node_count, network.edge_count) == PUBLISHED_SIZES[name]
    assert len(set(network.ids)) == network.node_count


def test_a_network_cannot_be_changed():
    network = load("germany50")
    network.adjacency.data[:] = 0
    assert network.adjacency.sum() == 176
    with pytest.raises(ValueError, match="read-only"):
        network.positions[0] = 0


@pytest.mark.parametrize("name", [name for name in GENERATORS if "seed" in GENERATORS[name].parameters])
def test_generators_follow_their_seed(name):
    first, again, other = (set(as_networkx(f"{name}:seed={seed}").edges) for seed in (1, 1, 2))
    assert first == again != other


def test_generators_make_their_models():
    assert set(as_networkx("barbell:clique=5,path=2").edges) == set(nx.barbell_graph(5, 2).edges)
    assert nx.is_isomorphic(as_networkx("lattice:rows=3,columns=4"), nx.grid_2d_graph(3, 4))
    assert load("erdos-renyi:nodes=20,degree=19").edge_count == 190
    assert load("erdos-renyi:nodes=10000,degree=4").edge_count == pytest.approx(20000, rel=0.03)
    assert load("watts-strogatz:nodes=100,neighbours=6,rewire=0.5").edge_count == 300
    assert load("geometric:nodes=10000,degree=6").edge_count == pytest.approx(30000, rel=0.05)
    hubs = as_networkx("barabasi-albert:nodes=5000,links=3")
    assert hubs.number_of_edges() == 3 * 4997
    assert max(dict(hubs.degree).values()) > 100
    blocks = as_networkx("block-model:blocks=4,size=500,inside=6,between=1")
    assert sum(a // 500 != b // 500 for a, b in blocks.edges) == pytest.approx(1000, rel=0.15)


@pytest.mark.parametrize(
    "text",
    [
        "lattice:size=3",
        "lattice:rows=0",
        "lattice:rows=x",
        "lattice:rows=99999,columns=99999",
        "geometric:degree=nan",
        "watts-strogatz:neighbours=3",
    ],
)
def test_bad_generator_parameters_are_refused(text):
    with pytest.raises(LoadError):
        load(text)


def test_the_power_case_has_its_limits():
    network = load("ieee-57", keep_off=True, directed=True)
    assert (sum(network.utility.demand), sum(network.utility.outputs)) == pytest.approx((1250.8, 1983))
    assert len(network.link_attributes[network.utility.capacity_column]) == 80

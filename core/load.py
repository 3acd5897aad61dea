"""One door for every kind of source."""

import gzip
import os
from pathlib import Path
from typing import Any

import numpy as np
from scipy import sparse
from scipy.io import mmread

from .datasets import DATASETS, load_dataset
from .errors import LoadError
from .generators import generate, is_generator
from .graph import Graph
from .network import Network, numbered_ids


def load(source: Any) -> Network:
    """A Network from a path, a bundled name, a generator such as "lattice:rows=5", a networkx graph or a matrix."""
    if isinstance(source, Network):
        return source
    if isinstance(source, str) and source in DATASETS:
        return load_dataset(source)
    if isinstance(source, str) and is_generator(source):
        return generate(source)
    if isinstance(source, str | os.PathLike):
        path = Path(source)
        if ".mtx" in path.suffixes:
            graph = load(mmread(path)).graph
            return Network(graph=graph, ids=numbered_ids(graph.size), name=path.name)
        data = gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()
        pairs = [line.split()[:2] for line in data.decode().splitlines() if line.strip() and line[0] not in "#%"]
        ids, edges = np.unique(pairs, return_inverse=True)
        return Network(graph=Graph.from_edges(len(ids), edges), ids=tuple(ids.tolist()), name=path.name)
    if hasattr(source, "is_multigraph"):
        number = {node: place for place, node in enumerate(source)}
        graph = Graph.from_edges(len(number), [(number[a], number[b]) for a, b in source.edges()])
        return Network(graph=graph, ids=tuple(map(str, number)))
    if sparse.issparse(source) or isinstance(source, np.ndarray):
        graph = Graph.from_edges(source.shape[0], np.column_stack(source.nonzero()))
        return Network(graph=graph, ids=numbered_ids(graph.size, first=0))
    raise LoadError(f"A {type(source).__name__} is not a network.")

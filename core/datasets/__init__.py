"""The bundled networks. README.md beside this file gives their sources and licences."""

import gzip
import json
from dataclasses import replace
from importlib.resources import files
from typing import TYPE_CHECKING, NamedTuple

from ..errors import LoadError
from ..graphs.graph import Graph
from ..graphs.network import Network

if TYPE_CHECKING:
    from ..formats.source import Choices

_SIGNS_OF_STATE = ("--keep-off", "as asked", "directed")  # In the notes on what was left out, kept or followed.


class Dataset(NamedTuple):
    use: str
    title: str
    description: str
    credit: str


_UTILITIES, _COMMUNICATION, _TEACHING = "Power and water", "Communication, on a map", "People and animals, for a class"
DATASETS: dict[str, Dataset] = {
    "us-power-grid": Dataset(
        _UTILITIES,
        "US power grid",
        "Stations and high-voltage lines of the western United States.",
        "Watts and Strogatz, Nature 393 (1998)",
    ),
    "water-net6": Dataset(
        _UTILITIES,
        "City water network",
        "The pipes, pumps, tanks and demand of a large water system, known as Net6.",
        "Watson, Murray and Hart, Journal of Infrastructure Systems 15 (2009), through WNTR",
    ),
    "ieee-57": Dataset(
        _UTILITIES,
        "IEEE 57-bus grid",
        "A test case of a transmission grid, with its loads and with estimated limits for lines and generators.",
        "Christie, University of Washington (1999), through PGLib-OPF 23.07, under CC BY 4.0",
    ),
    "europe-backbone": Dataset(
        _COMMUNICATION,
        "European backbone",
        "A model of a backbone, with generated links between real cities and sea cable landings.",
        "TopoHub: Jurkiewicz, SoftwareX 24 (2023)",
    ),
    "germany50": Dataset(
        _COMMUNICATION,
        "German backbone",
        "An optical backbone between 50 German cities.",
        "SNDlib, through TopoHub: Jurkiewicz, SoftwareX 24 (2023)",
    ),
    "karate": Dataset(
        _TEACHING,
        "Karate club",
        "Friendships in a university club that later split in two.",
        "Zachary, Journal of Anthropological Research 33 (1977)",
    ),
    "dolphins": Dataset(
        _TEACHING,
        "Dolphins",
        "Dolphins often seen together in Doubtful Sound, New Zealand.",
        "Lusseau et al., Behavioral Ecology and Sociobiology 54 (2003)",
    ),
    "les-miserables": Dataset(
        _TEACHING,
        "Les Misérables",
        "Characters who meet in Victor Hugo's novel.",
        "Knuth, The Stanford GraphBase (1993)",
    ),
    "football": Dataset(
        _TEACHING,
        "College football",
        "Games between US college teams in autumn 2000.",
        "Girvan and Newman, PNAS 99 (2002)",
    ),
    "netscience": Dataset(
        _TEACHING,
        "Network scientists",
        "Co-authors in network science up to 2006, in many separate groups.",
        "Newman, Physical Review E 74 (2006)",
    ),
}


def load_dataset(name: str, choices: "Choices | None" = None) -> Network:
    """Only a water or power model has states and directions to choose about."""
    notes = DATASETS[name].description, f"Credit: {DATASETS[name].credit}."
    models = (files(__name__).joinpath(f"{name}.{suffix}.gz") for suffix in ("inp", "m"))
    if model := next((model for model in models if model.is_file()), None):
        from ..formats import read_network  # Slow to import, and the other networks do without.
        from ..formats.source import Choices, Source

        choices = choices or Choices()
        _refuse_others(choices, Choices(keep_off=choices.keep_off, directed=choices.directed))
        network = read_network(Source(model.name, model.read_bytes(), choices))
        states = (note for note in network.notes if any(sign in note for sign in _SIGNS_OF_STATE))
        return replace(network, name=name, notes=(*notes, *states))
    if choices:
        _refuse_others(choices, type(choices)())
    data = json.loads(gzip.decompress(files(__name__).joinpath(f"{name}.json.gz").read_bytes()))
    return Network(
        graph=Graph.from_edges(len(data["ids"]), data["edges"]),
        ids=tuple(data["ids"]),
        labels=tuple(data.get("labels", ())),
        positions=data.get("lonlat"),
        geographic="lonlat" in data,
        name=name,
        notes=notes,
        attributes={column: tuple(cells) for column, cells in data.get("columns", {}).items()},
        link_attributes={"weight": tuple(map(str, data["weights"]))} if "weights" in data else {},
    )


def _refuse_others(choices: "Choices", allowed: "Choices") -> None:
    if choices != allowed:
        raise LoadError("Options for reading apply only to a network in a file.")

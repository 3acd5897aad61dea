"""Phrases that the page, the report and the command line share."""

import re

from weaklink.core import Network, Result
from weaklink.core.datasets import DATASETS
from weaklink.core.datasets.generators import GENERATORS, is_generator


def without_flags(text: str) -> str:
    """For the page, which has buttons in their place. Advice that names a flag is always in sentences of its own."""
    first, *later = re.split(r"(?<=\.) (?=[A-Z])", text)
    return " ".join([first, *(sentence for sentence in later if not re.search(r"(?<![\w'-])--[a-z]", sentence))])


def network_title(network: Network) -> str:
    if network.name in DATASETS:
        return DATASETS[network.name].title
    if is_generator(network.name):
        return GENERATORS[network.name.partition(":")[0]].title
    return network.name


def what_is_left(result: Result, step: int) -> str:
    return result.model.say(result.model.words.left, int(result.curve.left[step]))

"""Finding a link by what a person calls it: its id, or its ends."""

from collections.abc import Iterator
from functools import cached_property

from ..errors import WeaklinkError
from ..graphs.links import JOINER, TWIN_MARK
from ..graphs.network import Network


class LinkFinder:
    def __init__(self, network: Network) -> None:
        self._network = network

    @cached_property
    def _numbers(self) -> dict[str, int | None]:
        left_out: dict[str, int | None] = {link_id: None for link_id, _, _ in self._network.left_out.links}
        return left_out | {link_id: number for number, link_id in enumerate(self._network.link_ids)}

    def number(self, name: str) -> int | None:
        """By its id, or as A--B or A--B#2 with the ends in either order. None if the file says that it is off."""
        if name in self._numbers:
            return self._numbers[name]
        for ends in _possible_ends(name):
            links = self._between(ends)
            if len(links) == 1:
                return links[0]
            if links:
                twins = ", ".join(repr(self._network.link_ids[link]) for link in links[:6])
                raise WeaklinkError(f"Several links join {ends[0]!r} and {ends[1]!r}. Name one of {twins}.")
        stem, _, turn = name.rpartition(TWIN_MARK)
        for ends in _possible_ends(stem):
            by_turn = {str(place): link for place, link in enumerate(self._between(ends), 1)}
            if turn in by_turn:
                return by_turn[turn]
        off = {frozenset(link[1:]) for link in self._network.left_out.links}
        if any(frozenset(ends) in off for ends in _possible_ends(name)):
            return None
        network = self._network
        example = f", such as {network.link_ids[0]!r}" if network.link_count else ""
        raise WeaklinkError(f"{network.name} has no link {name!r}. Give a link's id{example}, or its ends as A--B.")

    def _between(self, ends: tuple[str, str]) -> list[int]:
        network = self._network
        if not all(map(network.has_node, ends)):
            return []
        return list(network.links.between(*network.numbers(ends).tolist()).tolist())


def _possible_ends(name: str) -> Iterator[tuple[str, str]]:
    """An id may itself hold the joiner."""
    for place in range(len(name)):
        if name.startswith(JOINER, place):
            yield name[:place], name[place + len(JOINER) :]

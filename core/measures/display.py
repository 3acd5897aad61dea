"""What a measure adds to tables, JSON and pictures."""

from collections.abc import Mapping
from typing import Any, ClassVar

import numpy as np

from ..kernels.arrays import Floats, Ints, Mask, node_array
from .measure import Part


class Display(Part):
    loss_column: ClassVar[str] = "lost"  # For a single failure's loss. Empty if that is the nodes that it cuts off.
    compared: ClassVar[Mapping[str, str]] = {"left_after": "Counted"}  # Facts for a comparison, with headings.

    def series(self, left: Ints) -> dict[str, list[Any]]:
        """Lists with an entry for each removal."""
        return {"left": self.measure.in_units(left[1:]).tolist()}

    def step_columns(self, left: Ints) -> dict[str, list[Any]]:
        """For the table of removals."""
        return self.series(left)

    def facts(self, left: Ints) -> dict[str, Any]:
        """For a run's summary."""
        return {"left_before": self.measure.value(int(left[0])), "left_after": self.measure.value(int(left[-1]))}

    def node_columns(self, present: Mask) -> dict[str, list[Any]]:
        """For an exported graph."""
        return {}

    def strained(self, present: Mask) -> tuple[Mask, Ints]:
        """The real nodes that count only in part, and the links that are to blame."""
        return np.zeros(self.measure.real, dtype=bool), node_array()

    @property
    def link_weights(self) -> Floats | None:
        """What each link can carry, if that counts. It is drawn as its width."""
        return None

    def for_browser(self) -> dict[str, Any]:
        """What its file in assets/js/model/measures needs to work out a frame. Arrays stay arrays."""
        return {}

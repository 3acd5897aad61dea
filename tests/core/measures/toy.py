"""A fifth measure, with nothing but its count. Run as a script, this is the command with that measure registered."""

from weaklink.core.measures import MEASURES
from weaklink.core.measures.definition import Definition
from weaklink.core.measures.measure import Measure
from weaklink.core.measures.words import Words


class LinksLeft(Measure):
    def left_among(self, present):
        has_both_ends = present[self.network.links.ends].all(axis=1)
        return int((has_both_ends & present[self.real :]).sum() if self.of_links else has_both_ends.sum())


MEASURE = Definition(
    title="Links",
    summary="the links that are left",
    counting=LinksLeft,
    words=Words(heading="Links left", counted="the links that are left"),
)

if __name__ in ("__main__", "__mp_main__"):  # The workers of a comparison import a script by the second name.
    MEASURES["links"] = MEASURE
if __name__ == "__main__":
    from weaklink.dashboard.cli import main

    main()

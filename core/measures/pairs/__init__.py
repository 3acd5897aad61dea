"""The pairs of nodes that can still reach each other."""

from ..definition import Definition
from .measure import ConnectedPairs, PairsImpact, PairsSolver
from .wording import WORDS, PairsDisplay, PairsWording

MEASURE = Definition(
    title="Pairs",
    summary="the pairs of nodes that can reach each other",
    counting=ConnectedPairs,
    words=WORDS,
    wording=PairsWording,
    solver=PairsSolver,
    impact=PairsImpact,
    display=PairsDisplay,
    in_browser=True,
)

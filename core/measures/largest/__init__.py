"""The number of nodes in the largest component, as in Chen and Hero."""

from ..definition import Definition
from .measure import LargestImpact, LargestPart, LargestSolver
from .wording import WORDS, LargestDisplay, LargestWording

MEASURE = Definition(
    title="Largest part",
    summary="the largest component",
    counting=LargestPart,
    words=WORDS,
    wording=LargestWording,
    solver=LargestSolver,
    impact=LargestImpact,
    display=LargestDisplay,
    in_browser=True,
)

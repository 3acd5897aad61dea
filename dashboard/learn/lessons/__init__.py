"""The pages of the lesson, in order. Links name a page by its number, so new ones go at the end."""

from . import (
    drawing,
    fiedler,
    greedy_fails,
    greedy_step,
    heat,
    matrices,
    null_space,
    paper,
    proof,
    spectrum,
    strengths,
    sweep,
)

_PAGES = (
    matrices,
    spectrum,
    fiedler,
    null_space,
    greedy_step,
    greedy_fails,
    paper,
    drawing,
    sweep,
    proof,
    strengths,
    heat,
)
LESSONS = [page.LESSON for page in _PAGES]

"""The pages of the lesson, in order."""

from . import fiedler, greedy_fails, greedy_step, matrices, null_space, paper, spectrum

LESSONS = [page.LESSON for page in (matrices, spectrum, fiedler, null_space, greedy_step, greedy_fails, paper)]

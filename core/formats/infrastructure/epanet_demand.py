"""An EPANET model's mean demands, by the rules in the EPANET 2.2 manual's appendix on input files."""

import math
import statistics

from ...errors import LoadError
from ...phrases import quoted
from ..drafting.draft import number
from .inp_text import Lines

_DEFAULT_PATTERN, _DEFAULT_UNITS = "1", "GPM"


def mean_demands(sections: dict[str, Lines]) -> tuple[dict[str, float], str]:
    """Each junction's Σ base demand × the mean of its pattern × the demand multiplier, and the unit."""
    factors: dict[str, list[float]] = {}
    for line, (name, *values) in sections["PATT"]:
        factors.setdefault(name, []).extend(_number(value, line) for value in values)
    means = {name: statistics.fmean(values or [1]) for name, values in factors.items()}
    default, unit, multiplier = _DEFAULT_PATTERN, _DEFAULT_UNITS, 1.0
    for line, words in sections["OPTI"]:
        option = [word.upper()[:4] for word in words[:-1]]
        if option == ["PATT"]:
            default = words[-1]
        elif option == ["UNIT"]:
            unit = "LPS" if words[-1].upper() == "SI" else words[-1].upper()
        elif option == ["DEMA", "MULT"]:
            multiplier = _number(words[-1], line)

    def mean(line: int, words: list[str]) -> float:
        """The words are a base demand and a pattern, each of which may be left out."""
        if words[1:] and words[1] not in means:
            raise LoadError(f"Line {line}: There is no pattern {quoted(words[1])}.")
        return _number(words[0], line) * means.get(words[1] if words[1:] else default, 1) if words else 0

    own = {words[0]: mean(line, words[2:]) for line, words in sections["JUNC"]}
    listed: dict[str, float] = {}
    for line, (name, *words) in sections["DEMA"]:
        if name in own:
            listed[name] = listed.get(name, 0) + mean(line, words)
        elif name.upper().startswith("MULT") and words:  # As EPANET 1 gave the multiplier.
            multiplier = _number(words[0], line)
        elif not any(name == tank[0] for _, tank in sections["RESE"] + sections["TANK"]):
            raise LoadError(f"Line {line}: {quoted(name)} has a demand, and is not a junction.")
    return {name: multiplier * demand for name, demand in (own | listed).items()}, unit


def _number(word: str, line: int) -> float:
    if "," in word or math.isnan(value := number(word)):
        raise LoadError(f"Line {line}: {quoted(word)} is not a number.")
    return value

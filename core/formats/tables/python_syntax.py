"""What Python leaves in a text table: networkx's attribute dictionaries, tuples as names, and printed pairs."""

import itertools
import re
from collections.abc import Container, Iterator

from ...kernels.arrays import Ints
from ..drafting.columns import is_telling
from ..drafting.link_values import WEIGHT
from ..source import Choices, split_lines
from .table import SAMPLE_ROWS, Printed

_ATTRIBUTE_DICT = re.compile(r"[ \t,;]\{(?:'.*)?\}[ \t]*$")
_KEY = re.compile(r"'([^'\n]{1,80})': ")
_ENTRY = re.compile(rf"{_KEY.pattern}('[^'\n]*+'|\[[^\[\]\n]*+\]|[^,{{}}\n]++)")
_INNER_DICT = re.compile(r"(?<=: )\{[^{}]*+\}")
_TUPLE = re.compile(r"(?<![^\s,;])\([^()\n\",]*+(?:,[^()\n\"]*+|(?=\())(?:\([^()\n\"]*+\)[^()\n\"]*+)*+\)(?![^\s,;])")
_ITEM = r"""(?:'([^'"\n]*+)'|([\w.+-]++))"""
_PRINTED_PAIR = re.compile(rf"^[(\[]{_ITEM}, ?{_ITEM}(?:, ?([\d.e+-]++))?[)\]],?[ \t]*+$", re.M)
_CHARACTERS_SEARCHED = 10_000  # For the first printed pair, below any comments.


def printed_in(text: str) -> Printed:
    """The keys of attribute dictionaries, or the weight after a printed pair."""
    if "{'" in text:
        return Printed(text, tuple(dict.fromkeys(_KEY.findall(text))))
    if (pair := _PRINTED_PAIR.search(text, 0, _CHARACTERS_SEARCHED)) and pair[5]:
        return Printed(text, (WEIGHT,))
    return Printed()


def printed_values(text: str, key: str, line_numbers: Ints) -> Iterator[str]:
    lines = list(split_lines(text))
    for line in (lines[number - 1] for number in line_numbers.tolist()):
        if "{'" in line:
            yield entries(_INNER_DICT.sub("'a dictionary'", line), (key,)).get(key, "")
        else:
            pair = _PRINTED_PAIR.match(line)
            yield (pair and pair[5]) or ""


def telling_attributes(printed: Printed, choices: Choices) -> dict[int, dict[str, str]]:
    """By line, the entries of attribute dictionaries that may give a state, a direction or twins."""
    keys = {key for key in printed.keys if is_telling(key, choices)}
    lines = enumerate(split_lines(printed.text), 1) if keys else ()
    return {number: entries(line, keys) for number, line in lines if "{'" in line}


def entries(text: str, keys: Container[str] | None = None) -> dict[str, str]:
    """The plain values of a printed dictionary. NumPy's are printed as np.False_ and np.int64(2)."""
    found = ((key, re.sub(r"^np\.(?:\w+\((.*)\)|(\w+)_)$", r"\1\2", value)) for key, value in _ENTRY.findall(text))
    return {key: value.strip("'") for key, value in found if (keys is None or key in keys) and value != "None"}


def without_python_syntax(text: str) -> str:
    """The same lines, as plain cells."""
    head = itertools.islice(split_lines(text), 5 * SAMPLE_ROWS)
    plain = [line for line in head if line.strip() and not line.lstrip().startswith(("#", "%"))][:SAMPLE_ROWS]
    if plain and _ATTRIBUTE_DICT.search(plain[-1][-500:]):
        text = "\n".join(map(_without_dict, split_lines(text))) + "\n" * text.endswith("\n")
    if plain and all(map(_PRINTED_PAIR.match, plain)):
        return _PRINTED_PAIR.sub(r'"\1\2","\3\4"', text)
    if any(_TUPLE.match(line) for line in plain) and not any('"' in line for line in plain):
        return _TUPLE.sub(r'"\g<0>"', text)
    return text


def _without_dict(line: str) -> str:
    start = line.find("{'") if "{'" in line else line.rfind("{}")
    return line[:start].rstrip(" \t,;") if start > 0 and line.rstrip().endswith("}") else line

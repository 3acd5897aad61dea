"""What Python leaves in a text table: networkx's attribute dictionaries, tuples as names, and printed pairs."""

import itertools
import re
from collections.abc import Container

from ..columns import is_telling
from ..source import Choices, split_lines
from .table import SAMPLE_ROWS

_ATTRIBUTE_DICT = re.compile(r"[ \t,;]\{(?:'.*)?\}[ \t]*$")
_KEY = re.compile(r"'([^'\n]{1,80})': ")
_ENTRY = re.compile(rf"{_KEY.pattern}('[^'\n]*+'|[^,{{}}\n]++)")
_TUPLE = re.compile(r"(?<![^\s,;])\([^()\n\",]*+(?:,[^()\n\"]*+|(?=\())(?:\([^()\n\"]*+\)[^()\n\"]*+)*+\)(?![^\s,;])")
_ITEM = r"""(?:'([^'"\n]*+)'|([\w.+-]++))"""
_PRINTED_PAIR = re.compile(rf"^[(\[]{_ITEM}, ?{_ITEM}(?:, ?[\d.e+-]++)?[)\]],?[ \t]*+$", re.M)


def telling_attributes(text: str, choices: Choices) -> dict[int, dict[str, str]]:
    """By line, the entries of attribute dictionaries that may give a state, a direction or twins."""
    if "{'" not in text:
        return {}
    keys = {key for key in set(_KEY.findall(text)) if is_telling(key, choices)}
    lines = enumerate(split_lines(text), 1) if keys else ()
    return {number: entries(line, keys) for number, line in lines if "{'" in line}


def entries(text: str, keys: Container[str] | None = None) -> dict[str, str]:
    """The plain values of a printed dictionary. NumPy's are printed as np.False_ and np.int64(2)."""
    found = ((key, re.sub(r"^np\.(?:\w+\((.*)\)|(\w+)_)$", r"\1\2", value)) for key, value in _ENTRY.findall(text))
    return {key: value.strip("'") for key, value in found if (keys is None or key in keys) and value != "None"}


def without_python_syntax(text: str, notes: list[str]) -> str:
    """The same lines, as plain cells."""
    head = itertools.islice(split_lines(text), 5 * SAMPLE_ROWS)
    plain = [line for line in head if line.strip() and not line.lstrip().startswith(("#", "%"))][:SAMPLE_ROWS]
    if plain and _ATTRIBUTE_DICT.search(plain[-1][-500:]):
        text = "\n".join(map(_without_dict, split_lines(text))) + "\n" * text.endswith("\n")
        notes.append("Weights and other edge attributes were ignored.")
    if plain and all(map(_PRINTED_PAIR.match, plain)):
        return _PRINTED_PAIR.sub(r'"\1\2","\3\4"', text)
    if any(_TUPLE.match(line) for line in plain) and not any('"' in line for line in plain):
        return _TUPLE.sub(r'"\g<0>"', text)
    return text


def _without_dict(line: str) -> str:
    start = line.find("{'") if "{'" in line else line.rfind("{}")
    return line[:start].rstrip(" \t,;") if start > 0 and line.rstrip().endswith("}") else line

"""Every public name explains itself, and its examples run."""

import doctest
import inspect
import re

import pytest

import weaklink

PUBLIC = {name: getattr(weaklink, name) for name in weaklink.__all__}
FUNCTIONS = [name for name, value in PUBLIC.items() if inspect.isfunction(value)]


def entries(documented, *sections):
    """The names that these sections of a NumPy-style docstring describe."""
    parts = re.split(r"^(.+)\n-{3,}\n", inspect.cleandoc(documented.__doc__ or ""), flags=re.MULTILINE)
    text = "".join(body for title, body in zip(parts[1::2], parts[2::2], strict=True) if title in sections)
    heads = [line.partition(" : ")[0] for line in text.splitlines() if line and not line.startswith(" ")]
    return {name.lstrip("*") for head in heads for name in head.split(", ")}


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_function_describes_exactly_its_parameters(name):
    function = PUBLIC[name]
    assert entries(function, "Parameters", "Other Parameters") == set(inspect.signature(function).parameters)


@pytest.mark.parametrize("name", [name for name, value in PUBLIC.items() if ">>>" in (value.__doc__ or "")])
def test_the_examples_run(name):
    (examples,) = doctest.DocTestFinder(recurse=False).find(PUBLIC[name], globs=dict(PUBLIC))
    outcome = doctest.DocTestRunner().run(examples)
    assert outcome.attempted
    assert not outcome.failed

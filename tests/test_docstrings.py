"""Every public name explains itself, and its examples run."""

import doctest
import inspect
import re
from functools import cached_property

import pytest

import weaklink

PUBLIC = {name: getattr(weaklink, name) for name in weaklink.__all__}
FUNCTIONS = [name for name, value in PUBLIC.items() if inspect.isfunction(value)]
CLASSES = [name for name, value in PUBLIC.items() if inspect.isclass(value)]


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


@pytest.mark.parametrize("name", CLASSES)
def test_a_class_describes_its_fields_methods_and_properties(name):
    public_class = PUBLIC[name]
    assert public_class.__doc__
    fields = {field for field in inspect.get_annotations(public_class) if not field.startswith("_")}
    assert fields <= entries(public_class, "Attributes")
    undescribed = [
        member
        for member, value in vars(public_class).items()
        if not member.startswith("_")
        and (inspect.isroutine(value) or isinstance(value, property | cached_property))
        and not value.__doc__
    ]
    assert not undescribed


@pytest.mark.parametrize("name", [name for name, value in PUBLIC.items() if ">>>" in (value.__doc__ or "")])
def test_the_examples_run(name):
    (examples,) = doctest.DocTestFinder(recurse=False).find(PUBLIC[name], globs=dict(PUBLIC))
    outcome = doctest.DocTestRunner().run(examples)
    assert outcome.attempted
    assert not outcome.failed

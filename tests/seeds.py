"""Runs of seeds: the first few on every test run, and the rest with `python run.py thorough`."""

import pytest


def seeds(count, *, quick):
    return [seed if seed < quick else pytest.param(seed, marks=pytest.mark.thorough) for seed in range(count)]

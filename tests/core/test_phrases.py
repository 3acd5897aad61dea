"""Figures are read back from their text, and compared with the exact values."""

import random
from fractions import Fraction

import pytest

from weaklink.core.phrases import amount, price, price_range, share, stated_share
from weaklink.core.tabular import to_digits


def read(text):
    return Fraction(text.replace(",", "").removesuffix("%"))


@pytest.mark.parametrize("seed", range(3))
def test_a_bound_is_on_its_safe_side_and_close(seed):
    rng = random.Random(seed)
    for _ in range(1000):
        units, scale = rng.randrange(10 ** rng.randint(1, 13)), 10 ** rng.randint(0, 20)
        units = rng.choice([units, 10 ** len(str(units)) - 1])
        exact, value = Fraction(units, scale), units / scale
        assert exact * 0.99999 <= read(price(value, "down")) <= exact <= read(price(value, "up")) <= exact * 1.00001
        low, high = (read(amount(value, "", side)) for side in ("down", "up"))
        assert exact * 0.999 <= low <= exact <= high <= exact * 1.001


@pytest.mark.parametrize("seed", range(3))
def test_a_share_is_on_its_safe_side_and_is_all_or_none_only_if_it_is(seed):
    rng = random.Random(seed)
    for _ in range(1000):
        whole = rng.randrange(1, 10 ** rng.randint(1, 12))
        part = rng.choice([0, 1, whole // 2, whole - 1, whole, rng.randint(0, whole)])
        exact, low, high = Fraction(100 * part, whole), read(share(part, whole, "down")), read(share(part, whole, "up"))
        assert exact * 0.95 <= low <= exact <= high <= exact * 1.05
        for end in 0, 100:
            assert (low == end) == (high == end) == (share(part, whole) == f"{end}%") == (exact == end)


def test_a_bound_keeps_its_usual_digits_where_those_are_safe():
    assert [share(part, 10_000, "up") for part in (957, 961, 2213, 9996)] == ["9.6%", "9.61%", "22.2%", "99.96%"]
    assert [price(123_456.6, side) for side in ("down", "nearest", "up")] == ["123,456.6"] * 3
    assert [price_range(*ends) for ends in ((8, 8), (45, 54), (2 / 3, 2 / 3))] == ["8", "45–54", "0.6666666–0.666667"]


def test_nearly_all_is_not_all():
    assert [stated_share(each) for each in (0.29, 0.9999999, 1 - 0.9)] == ["29%", "99.99999%", "10%"]
    assert [to_digits(each, 3) for each in (0.99996, 1.0, 0.1234)] == ["0.99996", "1", "0.123"]

import pytest

from exactinv import InputError
from exactinv._base import limits
from exactinv._text.parse import parse_number


def test_long_powers_share_one_allowance_per_input(monkeypatch):
    monkeypatch.setattr(limits, "MAX_EXPANSION_DIGITS", 5000)
    assert parse_number("1e3000") == parse_number("10^1500 * 1e1500")
    with limits.one_input():
        assert sum(parse_number("1e-308") for _ in range(100)) == parse_number("1e-306")
        parse_number("1e3000")
        with pytest.raises(InputError, match="above the limit of 5,000"):
            parse_number("1e3000")


def test_the_work_on_one_expression_is_bounded(monkeypatch):
    text = "(sqrt(2) + sqrt(3) + sqrt(5) + sqrt(7))^20"
    assert parse_number(text) > 0
    monkeypatch.setattr(limits, "MAX_PRODUCTS", 10)
    with pytest.raises(InputError, match="too large"):
        parse_number(text)

from decimal import Decimal

import numpy as np
import pandas as pd
import pytest

from slotbook.figures import format_figure

MINUS, DASH = "\N{MINUS SIGN}", "\N{EN DASH}"


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (2234570.123456, "2,234,570"),
        (-17.99312, f"{MINUS}17.99"),
        (0.000012341, "0.00001234"),
        (1012.6, "1,012.6"),
        (12500.0, "12,500"),
        (999.99999, "1,000"),
        (-0.0, "0"),
        (2**63 + 1, "9,223,372,036,854,775,809"),
        (np.int64(-1200), f"{MINUS}1,200"),
        (np.float32(0.1), "0.1"),
        (Decimal("87.25"), "87.25"),
        (-np.inf, f"{MINUS}\N{INFINITY}"),
        *[(missing, DASH) for missing in (None, np.nan, pd.NA)],
    ],
)
def test_a_figure_is_for_people(value, text):
    assert format_figure(value) == text


def test_a_figure_is_within_its_digits_of_the_value():
    random = np.random.default_rng(1)
    for value in random.normal(size=2000) * 10.0 ** random.integers(-12, 18, 2000):
        read = float(format_figure(value).replace(",", "").replace(MINUS, "-"))
        assert read == pytest.approx(value, rel=5e-4, abs=0)

"""Numbers as a report's reader wants them."""

import math
from typing import SupportsFloat


def format_figure(value: SupportsFloat | None, digits: int = 4) -> str:
    """A number with grouped thousands and never an exponent, such as ``2,234,570`` or ``0.01234``.

    >>> pd.set_option("display.float_format", slotbook.format_figure)

    Args:
        value: A missing one gives a dash.
        digits: How many significant digits are kept. The whole part is never rounded, and nor is
            a number that ends within two decimals, such as a price.
    """
    try:
        number = math.nan if value is None else float(value)
    except TypeError:
        # pandas' NA is no number.
        if str(value) != "<NA>":
            raise
        number = math.nan
    if math.isnan(number):
        return "\N{EN DASH}"
    if math.isinf(number):
        text = "\N{INFINITY}"
    elif hasattr(value, "__index__"):
        text = f"{abs(value.__index__()):,}"  # type: ignore[union-attr]
    else:
        size = abs(number)
        decimals = 2 if round(size, 2) == size else digits - 1 - math.floor(math.log10(size))
        text = f"{size:,.{max(decimals, 0)}f}"
        text = text.rstrip("0").rstrip(".") if "." in text else text
    return f"\N{MINUS SIGN}{text}" if number < 0 else text

"""Numbers as a report's reader wants them."""

import math
from typing import Any, Literal, SupportsFloat

from .errors import UsageError


def _number(value: SupportsFloat | None) -> float:
    try:
        return math.nan if value is None else float(value)
    except TypeError:
        # pandas' NA is no number.
        if str(value) != "<NA>":
            raise
        return math.nan


def format_figure(value: SupportsFloat | None, digits: int = 4) -> str:
    """A number with grouped thousands and never an exponent, such as ``2,234,570`` or ``0.01234``.

    >>> pd.set_option("display.float_format", slotbook.format_figure)

    Args:
        value: A missing one gives a dash.
        digits: How many significant digits are kept. The whole part is never rounded, and nor is
            a number that ends within two decimals, such as a price.
    """
    number = _number(value)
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


class Figure(float):
    """A number that knows its format, and which way is good. In prose it reads as its text.

    >>> {"Late": slotbook.Figure(0.162, ".1%", better="lower")}

    Args:
        value: A missing one holds the report.
        format: As for Python's ``format``, or with text around it, as in ``"${:,.0f}"``. By default
            the number is written by ``format_figure``.
        better: Which way a change since the last period is good.
    """

    text: str
    better: Literal["higher", "lower"] | None

    def __new__(
        cls,
        value: SupportsFloat | None,
        format: str = "",
        *,
        better: Literal["higher", "lower"] | None = None,
    ) -> "Figure":
        if better not in (None, "higher", "lower"):
            raise UsageError(f'better must be "higher" or "lower", not {better!r}.')
        if isinstance(value, str):
            raise UsageError(f"A Figure takes a number and its format, not the text {value!r}.")
        figure = super().__new__(cls, _number(value))
        figure.better = better
        if not math.isfinite(figure):
            figure.text = repr(float(figure))
        elif format:
            figure.text = (format if "{" in format else f"{{:{format}}}").format(value)
        else:
            figure.text = format_figure(value)
        return figure

    def __str__(self) -> str:
        return self.text

    def __format__(self, spec: str) -> str:
        return super().__format__(spec) if spec else self.text

    def __repr__(self) -> str:
        # src/core/report/figures.ts reads this from the output of a summary cell.
        better = f", better={self.better!r}" if self.better else ""
        return f"Figure({float(self)!r}, text={self.text!r}{better})"

    def __reduce__(self) -> tuple[Any, ...]:
        return Figure, (float(self),), vars(self)

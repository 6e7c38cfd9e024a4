"""The kernel side of histograms. Only the names that `slotbook` exports are public."""

from .api import histogram
from .display import Histogram
from .given_counts import histogram_from_counts

__all__ = ["Histogram", "histogram", "histogram_from_counts"]

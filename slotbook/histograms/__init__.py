"""The kernel side of histograms. Only the names that `slotbook` exports are public."""

from .api import histogram, histogram_from_counts
from .display import Histogram

__all__ = ["Histogram", "histogram", "histogram_from_counts"]

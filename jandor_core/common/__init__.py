"""Arrays, grids, line search, digits, progress and deadlines: tools that know nothing of probability."""

from .arrays import Array, Mask, Values, blockwise, power_series, unwrap
from .deadline import DeadlineError, check_deadline, deadline
from .digits import bound, per_cent, supported, typeset
from .grid import plotting_axis
from .inputs import probabilities
from .line_search import along_line
from .progress import Progress, silent, stage

__all__ = [
    "Array",
    "DeadlineError",
    "Mask",
    "Progress",
    "Values",
    "along_line",
    "blockwise",
    "bound",
    "check_deadline",
    "deadline",
    "per_cent",
    "plotting_axis",
    "power_series",
    "probabilities",
    "silent",
    "stage",
    "supported",
    "typeset",
    "unwrap",
]

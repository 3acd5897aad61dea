"""What a heading says about limits, for the readers and for flow."""

import math
import re

from .network import Network, Utility

_CAPACITY = re.compile(r"capacit|^cap$|limit|^rate_?a$|rating|^[sp]_nom$|^max_|bandwidth|throughput|tonnes")
# Further words for a limit, for something that lowers one, or for a loss on the way.
_BEARING_ON_LIMITS = re.compile(
    r"(^|_)(cap|max|maximum|min|minimum|lower|upper|ampacity|efficiency|loss|losses|derating|availability|df|mva)(_|$)"
    r"|^rate_[abc]$|^[sp]_nom_opt$"
)


def is_like_a_capacity(heading: str) -> bool:
    return bool(_CAPACITY.search(heading))


def may_bear_on_limits(heading: str) -> bool:
    return is_like_a_capacity(heading) or bool(_BEARING_ON_LIMITS.search(heading))


def usable(heading: str) -> str:
    """The heading of the column that a reader works out from a rating and the file's factors for it."""
    return f"usable_{heading}"


# The factors that each rating's usable column has taken in, if the file has them.
RATING_FACTORS = {
    "s_nom": ("s_max_pu",),  # PyPSA's lines and transformers.
    "s_nom_opt": ("s_max_pu",),
    "p_nom": ("p_max_pu", "p_min_pu"),  # PyPSA's links.
    "p_nom_opt": ("p_max_pu", "p_min_pu"),
    "sn_mva": ("df", "parallel"),  # pandapower's transformers.
    "max_i_ka": ("df", "parallel"),  # pandapower's lines.
}
# PyPSA rates both lines and links in MW. If a network has both, either usable column takes in the other rating too.
SAME_RATING = {"s_nom": "p_nom", "s_nom_opt": "p_nom_opt", "p_nom": "s_nom", "p_nom_opt": "s_nom_opt"}


def has_own_limits(network: Network) -> bool:
    utility = network.utility or Utility()
    return bool(utility.capacity_column) or any(0 < output < math.inf for output in utility.outputs)


def likely_capacity_column(network: Network) -> str | None:
    return next((name for name in network.link_attributes if is_like_a_capacity(name)), None)

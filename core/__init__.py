"""Find the few nodes that hold a network together.

The names in `__all__` are the public interface. Submodules are internal and may change.
"""

from .attack import attack, attack_steps
from .compare import compare
from .defence.result import Defence
from .defend import defend
from .errors import LoadError, WeaklinkError
from .load import load
from .network import Network
from .result import Result, SpectralCut, Step
from .saving import open_results, save_results
from .spectral.basis import sparsest_null_basis
from .theorems import edge_bound

__all__ = [
    "Defence",
    "LoadError",
    "Network",
    "Result",
    "SpectralCut",
    "Step",
    "WeaklinkError",
    "attack",
    "attack_steps",
    "compare",
    "defend",
    "edge_bound",
    "load",
    "open_results",
    "save_results",
    "sparsest_null_basis",
]

"""Find the few nodes that hold a network together.

The names in `__all__` are the public interface. Submodules are internal and may change.
"""

import importlib
from typing import TYPE_CHECKING

_HOMES = {
    "Bound": ".api.prove",
    "Verdict": ".runs.verdict",
    "SinglePoint": ".events.singles",
    "SinglePoints": ".events.singles",
    "single_points": ".api.singles",
    "Event": ".events.ranking",
    "Events": ".events.ranking",
    "rank_events": ".api.events",
    "prove": ".api.prove",
    "verify": ".api.prove",
    "Defence": ".defence.result",
    "LoadError": ".errors",
    "Network": ".graphs.network",
    "Result": ".runs.result",
    "SpectralCut": ".runs.result",
    "Step": ".runs.result",
    "WeaklinkError": ".errors",
    "attack": ".api.attack",
    "attack_steps": ".api.attack",
    "compare": ".api.compare",
    "defend": ".api.defend",
    "edge_bound": ".api.theorems",
    "load": ".api.load",
    "open_results": ".api.saving",
    "save_results": ".api.saving",
    "sparsest_null_basis": ".spectral.basis",
}

if TYPE_CHECKING:
    from .api.attack import attack, attack_steps
    from .api.compare import compare
    from .api.defend import defend
    from .api.events import rank_events
    from .api.load import load
    from .api.prove import Bound, prove, verify
    from .api.saving import open_results, save_results
    from .api.singles import single_points
    from .api.theorems import edge_bound
    from .defence.result import Defence
    from .errors import LoadError, WeaklinkError
    from .events.ranking import Event, Events
    from .events.singles import SinglePoint, SinglePoints
    from .graphs.network import Network
    from .runs.result import Result, SpectralCut, Step
    from .runs.verdict import Verdict
    from .spectral.basis import sparsest_null_basis
else:

    def __getattr__(name: str) -> object:
        """A name is imported at its first use, so that a command which needs few of them starts at once."""
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        globals()[name] = getattr(importlib.import_module(_HOMES[name], __name__), name)
        return globals()[name]

    def __dir__() -> list[str]:
        return sorted({*globals(), *_HOMES})


__all__ = [
    "Bound",
    "Defence",
    "Event",
    "Events",
    "LoadError",
    "Network",
    "Result",
    "SinglePoint",
    "SinglePoints",
    "SpectralCut",
    "Step",
    "Verdict",
    "WeaklinkError",
    "attack",
    "attack_steps",
    "compare",
    "defend",
    "edge_bound",
    "load",
    "open_results",
    "prove",
    "rank_events",
    "save_results",
    "single_points",
    "sparsest_null_basis",
    "verify",
]

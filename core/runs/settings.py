"""The options of a run, checked once."""

from dataclasses import dataclass
from numbers import Integral, Real

from ..errors import WeaklinkError
from ..failures.scenario import Scenario
from ..strategies.task import GOALS, Goal

DEFAULT_TARGET = 0.01


@dataclass(frozen=True, kw_only=True)
class Settings(Scenario):
    """See `attack` for the meaning of each field."""

    strategy: str = "spectral"
    budget: int | float | None = None
    target: float | None = None
    seed: int = 0
    protected: tuple[str, ...] = ()
    start: tuple[str, ...] = ()
    goal: Goal = "curve"
    seconds: float | None = None
    reinsert: bool = False
    weight: str | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.budget is not None:
            object.__setattr__(
                self, "budget", _amount(self.budget) if self.cost else whole_number("budget", self.budget)
            )
        if not isinstance(self.weight, str | None):
            raise WeaklinkError("The links' weights are taken from a column, which is given by its name.")
        object.__setattr__(self, "seed", whole_number("seed", self.seed))
        if self.target is not None and not (isinstance(self.target, Real) and 0 <= float(self.target) <= 1):
            raise WeaklinkError(f"The target must be a share from 0 to 1, not {self.target!r}.")
        if self.budget is None and self.target is None:
            object.__setattr__(self, "target", DEFAULT_TARGET)
        if self.goal not in GOALS:
            raise WeaklinkError(f"There is no goal {self.goal!r}. Choose from {', '.join(GOALS)}.")
        if self.goal == "smallest" and self.budget is None:
            raise WeaklinkError("The goal 'smallest' needs a budget: how many removals there may be, or their cost.")
        if self.goal == "fewest" and self.target is None:
            object.__setattr__(self, "target", DEFAULT_TARGET)
        if self.seconds is not None and not (isinstance(self.seconds, Real) and 0 < float(self.seconds) < 1e9):
            raise WeaklinkError(f"The deadline must be a positive number of seconds, not {self.seconds!r}.")
        if len(set(self.start)) < len(self.start):
            raise WeaklinkError(f"The {self.remove} to start with must all be different.")
        if both := set(self.start) & set(self.protected):
            raise WeaklinkError(
                f"{self.remove[:-1].title()} {min(both)!r} is protected, so it cannot be removed at the start."
            )


def _amount(value: object) -> float:
    if not isinstance(value, Real) or isinstance(value, bool) or not 0 <= float(value) < 1e300:
        raise WeaklinkError(f"The budget must be an amount from 0 up, not {value!r}.")
    return int(value) if isinstance(value, Integral) else float(value)


def whole_number(name: str, value: object) -> int:
    if not isinstance(value, Integral) or isinstance(value, bool) or int(value) < 0:
        raise WeaklinkError(f"The {name} must be a whole number from 0 up, not {value!r}.")
    return int(value)

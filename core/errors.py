"""The errors that mean bad input, as opposed to a fault in Weaklink."""


class WeaklinkError(ValueError):
    """A request that cannot be met. The message names the cause and is fit to show to a person."""


class LoadError(WeaklinkError):
    """A network that cannot be read."""


class CostError(WeaklinkError):
    """Costs that cannot be taken from the chosen column."""

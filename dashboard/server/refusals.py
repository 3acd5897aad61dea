"""Refusals that are no fault of the request."""

from weaklink.core import WeaklinkError


class Busy(WeaklinkError):
    """A limit on the server's work is reached. The same request may succeed later."""


class Gone(WeaklinkError):
    """The server no longer holds something that it was given."""

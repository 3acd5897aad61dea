"""What one server shares between its requests."""

import hashlib
import hmac
import secrets

from weaklink.core import Network

from .jobs import Limits, Scheduler
from .networks import STARTUP_KEY, Gate, Given, NetworkStore


class ServerState:
    def __init__(
        self, opening: str | Given = "us-power-grid", limits: Limits | None = None, built: Network | None = None
    ) -> None:
        """`opening` is what the page opens on: a key, whose network may be `built` already, or one that is given."""
        self.gate = Gate()
        self.networks = NetworkStore(self.gate, opening if isinstance(opening, Given) else None, built)
        self.opening = STARTUP_KEY if isinstance(opening, Given) else opening
        self.jobs = Scheduler(limits or Limits())
        self._secret = secrets.token_bytes(32)

    def key(self, *parts: str | bytes) -> str:
        """Equal for equal content, so that work is shared, and unguessable without that content."""
        digest = hmac.new(self._secret, digestmod="sha256")
        for part in parts:
            digest.update(hashlib.sha256(part.encode(errors="replace") if isinstance(part, str) else part).digest())
        return digest.hexdigest()[:32]

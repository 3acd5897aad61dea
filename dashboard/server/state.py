"""What one server shares between its requests."""

import hashlib
import hmac
import secrets
from collections.abc import Callable

from weaklink.core import Network

from .cached_work import KeptWork, RecalledWork
from .jobs import Quotas, Scheduler, Work
from .networks import STARTUP_KEY, Gate, Given, NetworkStore, is_public
from .result_cache import Entry, ResultCache


class ServerState:
    def __init__(
        self,
        opening: str | Given = "us-power-grid",
        limits: Quotas | None = None,
        built: Network | None = None,
        cache: ResultCache | None = None,
    ) -> None:
        """`opening` is what the page opens on: a key, whose network may be `built` already, or one that is given."""
        self.gate = Gate()
        self.networks = NetworkStore(self.gate, opening if isinstance(opening, Given) else None, built)
        self.opening = STARTUP_KEY if isinstance(opening, Given) else opening
        self.jobs = Scheduler(limits or Quotas())
        self.cache = cache
        self._secret = secrets.token_bytes(32)

    def key(self, *parts: str | bytes) -> str:
        """Equal for equal content, so that work is shared, and unguessable without that content."""
        digest = hmac.new(self._secret, digestmod="sha256")
        for part in parts:
            digest.update(hashlib.sha256(part.encode(errors="replace") if isinstance(part, str) else part).digest())
        return digest.hexdigest()[:32]

    def start(self, tab: str, network: str, question: str, make: Callable[[], Work], *, has_deadline: bool) -> str:
        """The key of a job that answers the question, which must hold all that decides the answer but the network."""
        key = self.key(network, question)
        if (job := self.jobs.watch(key, tab)) and not job.error:
            return key
        entry = None if has_deadline else self.entry(network, question)
        if entry is None:
            self.jobs.submit(key, make(), tab)
        elif content := entry.get():
            self.jobs.add_finished(key, RecalledWork(content))
        else:
            self.jobs.submit(key, KeptWork(make(), entry.put), tab)
        return key

    def entry(self, network: str, question: str) -> Entry | None:
        """Its place in the cache, if it may have one."""
        return Entry(self.cache, network, question) if self.cache and is_public(network) else None

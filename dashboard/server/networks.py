"""The networks that the server holds, each with its layout, within a bound on memory."""

import contextlib
import json
import re
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from dataclasses import dataclass
from typing import Any, NamedTuple

from weaklink.core import LoadError, Network
from weaklink.core.datasets import DATASETS, load_dataset
from weaklink.core.datasets.generators import generate, is_generator
from weaklink.core.formats.source import Choices, Source
from weaklink.core.graphs.layout import layout
from weaklink.core.kernels.arrays import Floats
from weaklink.core.saved.analysis import Analysis

from ..study import NetworkChoice, ReadingChoices, Study
from ..study.opening import fingerprint, first_study, saved_study
from .refusals import Busy, Gone
from .wire import network_payload, saved_payload

MOST_GENERATED_NODES = 1_000_000
MOST_GENERATED_EDGES = 5_000_000
STARTUP_KEY = "startup"


class Upload(NamedTuple):
    """The files are kept, since a browser forgets them on a reload and may then want them read another way."""

    file: Source
    nodes: Source | None
    also: tuple[Source, ...]
    reading: ReadingChoices

    @property
    def size(self) -> int:
        return sum(len(source.data) for source in (self.file, self.nodes, *self.also) if source)


@dataclass(frozen=True)
class Held:
    key: str
    network: Network
    places: Floats
    payload: bytes
    study: Study
    upload: Upload | None = None

    @property
    def weight(self) -> int:
        files = self.upload.size if self.upload else 0
        return files + len(self.payload) + 200 * self.network.node_count + 8 * self.network.edge_count


class Given(NamedTuple):
    """From the command line or from Python. `reread` reads its source again, with some arguments of `load` changed."""

    analysis: Analysis
    reread: Callable[..., Network] | None = None


class Gate:
    """Bounds the slow work that is done while a browser waits for the answer."""

    def __init__(self, at_once: int = 3, waiting: int = 32) -> None:
        self._inside, self._admitted = threading.Semaphore(at_once), threading.Semaphore(at_once + waiting)

    @contextlib.contextmanager
    def passage(self) -> Iterator[None]:
        if not self._admitted.acquire(blocking=False):
            raise Busy("The server is busy. Try again in a moment.")
        try:
            with self._inside:
                yield
        finally:
            self._admitted.release()


class NetworkStore:
    """Keys are bundled names, generator texts or unguessable tokens for uploads. A key never names a file.

    A bundled or given network that is read another way has that after its key, as in water-net6:directed=false.
    """

    def __init__(
        self,
        gate: Gate,
        startup: Given | None = None,
        built: Network | None = None,
        most_bytes: int = 1 << 30,
        most: int = 500,
    ) -> None:
        self._gate, self._most_bytes, self._most = gate, most_bytes, most
        self._given = {STARTUP_KEY: startup} if startup else {}
        self._held: dict[str, Future[Held]] = {}  # Least recently used first.
        self._lock = threading.Lock()
        self._built = {built.name: built} if built else {}

    def keep(self, key: str, given: Given) -> None:
        """Unlike an upload, it cannot be sent again, so only its drawing is ever let go."""
        self._given[key] = given

    def get(self, key: str) -> Held:
        if given := self._given.get(key):
            return self.hold(key, lambda: laid_out(key, given.analysis.network, given.analysis, bool(given.reread)))
        return self.hold(key, lambda: laid_out(key, self._build(key)))

    def hold(self, key: str, make: Callable[[], Held]) -> Held:
        """What the key holds. If nothing yet, it is made once, however many threads ask."""
        with self._lock:
            mine = key not in self._held
            future = self._held[key] = Future() if mine else self._held.pop(key)
        if mine:
            try:
                with self._gate.passage():
                    future.set_result(make())
            except Exception as error:
                with self._lock:
                    del self._held[key]
                future.set_exception(error)
            self._evict()
        return future.result()

    def _build(self, key: str) -> Network:
        if key in self._built:
            return self._built[key]
        name, _, choices = key.partition(":")
        if name in DATASETS:
            return load_dataset(name, Choices(**_reading(choices)))
        if name in self._given and (reread := self._given[name].reread):
            return reread(**_reading(choices))
        if is_generator(key):
            return generate(key, MOST_GENERATED_NODES, MOST_GENERATED_EDGES)
        if name == STARTUP_KEY or key.startswith("upload-"):
            raise Gone("The server no longer holds this network. Open its file again.")
        if key.startswith("shown-"):
            raise Gone("The Python session that showed this network has ended. Call weaklink.show again.")
        raise LoadError(f"There is no bundled network or generator called {key[:80]!r}.")

    def _evict(self) -> None:
        with self._lock:
            ready = [(key, future.result().weight) for key, future in self._held.items() if future.done()]
            weight = 0
            for count, (key, size) in enumerate(reversed(ready)):
                weight += size
                if count >= self._most or (count and weight > self._most_bytes):
                    del self._held[key]


def is_public(key: str) -> bool:
    """Whether the key alone gives the network. Nothing about a person's own network may reach the disk."""
    return key.partition(":")[0] in DATASETS or is_generator(key)


def _reading(text: str) -> dict[str, Any]:
    """The choices in a key. Each is name=value, with the value in JSON."""
    pairs = re.findall(r'(keep_off|directed|join|repeats|off|threshold|walk)=(\[[^\]]*\]|"[^"]*"|[\w.]+)(?:,|$)', text)
    if ",".join(map("=".join, pairs)) != text:
        raise LoadError(f"There is no way to read a network called {text[:80]!r}.")
    document = "{" + ",".join(f'"{name}":{value}' for name, value in pairs) + "}"
    return ReadingChoices.model_validate_json(document).model_dump(exclude_unset=True)


def laid_out(
    key: str,
    network: Network,
    saved: Analysis | None = None,
    can_reread: bool = True,
    upload: Upload | None = None,
    is_table: bool = False,
) -> Held:
    places = layout(network) if saved is None or saved.drawing is None else saved.drawing
    choice = NetworkChoice(key=key, fingerprint="" if is_public(key) else fingerprint(network))
    if upload:
        choice = choice.model_copy(update={"file": upload.file.name, "reading": upload.reading})
    study = first_study(choice, network)
    usual_measure = study.question.measure
    if saved:
        study = saved_study(study, saved)
    payload = {
        **network_payload(key, network, places),
        "alternatives": [each._asdict() for each in network.alternatives] if can_reread else [],
        "isTable": is_table,
        "usualMeasure": usual_measure,
        "study": study.for_browser(),
        "saved": saved and saved_payload(saved),
    }
    return Held(key, network, places, json.dumps(payload).encode(), study, upload)

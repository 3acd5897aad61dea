"""Background work, shared between tabs that ask for the same thing and sliced so that none starves."""

import contextlib
import logging
import os
import sys
import threading
import time
from collections.abc import Iterator
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import Any, Protocol

from weaklink.core import WeaklinkError
from weaklink.core.kernels.threads import CORES

from .refusals import Busy

logger = logging.getLogger(__name__)
_SLICE_SECONDS = 0.05
_LOOK_AGAIN_SECONDS = 0.1  # For an idle worker, since a resting job becomes due without any event.
_QUICK_SECONDS = 0.25  # Slow work gets this much before it gives way. On a small network, that is all it needs.


class Urgency(Enum):
    """It may change as the work goes on."""

    LEADS = auto()  # A person is waiting for it.
    USUAL = auto()
    SLOW = auto()  # It rests while each tab that wants it has work that leads.
    CAN_WAIT = auto()  # It rests while any more urgent work is under way.


class Work(Protocol):
    @property
    def weight(self) -> int:
        """Roughly the bytes that it holds."""

    @property
    def urgency(self) -> Urgency: ...

    def __iter__(self) -> Iterator[object]: ...

    def report(self, cursor: Any) -> dict[str, Any]:
        """The state so far, less what the cursor says that the browser has."""


@dataclass(frozen=True)
class Quotas:
    workers: int = CORES + 1  # The spare one keeps quick jobs moving while the others are in long slices.
    running: int = 256
    running_per_tab: int = 24
    running_bytes: int = 3 << 30
    finished: int = 1000
    finished_bytes: int = 256 << 20
    abandoned_after: float = 90.0  # A hidden tab's timers may fire only once a minute.
    longest_rest: float = 2.0  # Seconds between the slices of resting work, so that it never starves.
    longest_lead: float = 20.0  # Seconds. Enough to halve the grid, and then a huge network's runs go on.


class Stopwatch:
    """It runs slow while other programs hold the cores, so that a turn is worth as much on a busy machine."""

    def __init__(self) -> None:
        self._wall, self._processor = time.monotonic(), time.process_time()

    @property
    def seconds(self) -> float:
        return min(time.monotonic() - self._wall, time.process_time() - self._processor)


@dataclass(eq=False)
class Job:
    work: Work
    steps: Iterator[object] | None
    rested: Stopwatch = field(default_factory=Stopwatch)
    watched_until: dict[str, float] = field(default_factory=dict)
    served: float = 0.0
    led: Stopwatch | None = None
    in_hand: bool = False
    error: str | None = None

    @property
    def done(self) -> bool:
        return self.steps is None


class Scheduler:
    def __init__(self, limits: Quotas) -> None:
        self._limits = limits
        self._jobs: dict[str, Job] = {}  # Least recently used first.
        self._changed = threading.Condition()
        self._closed = False
        self.started = 0
        for _ in range(limits.workers):
            threading.Thread(target=self._serve, name="weaklink-job", daemon=True).start()

    def submit(self, key: str, work: Work, tab: str) -> None:
        """Start the work, unless a job with this key is under way or has succeeded."""
        with self._changed:
            if key not in self._jobs or self._jobs[key].error:
                self._admit(work, tab)
                self._jobs[key] = Job(work, iter(work))
                self.started += 1
            self.watch(key, tab)
            self._changed.notify()

    def add_finished(self, key: str, work: Work) -> None:
        with self._changed:
            self._jobs[key] = Job(work, None)
            self._sweep()

    def watch(self, key: str, tab: str) -> Job | None:
        """The job, which now counts as wanted by this tab. None if it was cancelled or evicted."""
        with self._changed:
            job = self._jobs.pop(key, None)
            if job:
                self._jobs[key] = job
                if not job.done:
                    job.watched_until[tab] = time.monotonic() + self._limits.abandoned_after
            return job

    def release(self, key: str, tab: str, grace: float = 0) -> None:
        """This tab no longer wants the job. It ends once no tab does."""
        with self._changed:
            if key in self._jobs and tab in self._jobs[key].watched_until:
                self._jobs[key].watched_until[tab] = time.monotonic() + grace
            self._sweep()

    def close(self) -> None:
        with self._changed:
            self._closed = True
            self._changed.notify_all()

    def _admit(self, work: Work, tab: str) -> None:
        self._sweep()
        running = [job for job in self._jobs.values() if not job.done]
        if sum(tab in job.watched_until for job in running) >= self._limits.running_per_tab:
            raise Busy("This tab has too many runs under way. Stop one, or wait for one to finish.")
        weight = work.weight + sum(job.work.weight for job in running)
        if len(running) >= self._limits.running or (running and weight > self._limits.running_bytes):
            raise Busy("The server is busy with other runs. Try again in a moment.")

    def _sweep(self) -> None:
        now = time.monotonic()
        count = weight = 0
        for key, job in reversed(list(self._jobs.items())):
            if job.done:
                count, weight = count + 1, weight + job.work.weight
                if count > self._limits.finished or (count > 1 and weight > self._limits.finished_bytes):
                    del self._jobs[key]
            else:
                job.watched_until = {tab: until for tab, until in job.watched_until.items() if until > now}
                if not job.watched_until:
                    del self._jobs[key]

    def _serve(self) -> None:
        if sys.platform == "linux":  # Here priority is per thread, so polls and a local browser can go first.
            with contextlib.suppress(OSError):
                os.nice(10)
        while job := self._take():
            began = time.monotonic()
            finished = _advance(job, began + _SLICE_SECONDS)
            with self._changed:
                job.served += (time.monotonic() - began) / max(len(job.watched_until), 1)
                job.in_hand, job.rested = False, Stopwatch()
                if finished:
                    job.steps, job.watched_until = None, {}
            del job  # An idle worker must not keep an evicted job alive.

    def _take(self) -> Job | None:
        """The job that has had the least time for each tab that wants it, so that short jobs overtake long ones."""
        with self._changed:
            while not self._closed:
                self._sweep()
                running = [job for job in self._jobs.values() if not job.done]
                if waiting := [job for job in self._due(running) if not job.in_hand]:
                    job = min(waiting, key=lambda job: job.served)
                    job.in_hand = True
                    return job
                self._changed.wait(_LOOK_AGAIN_SECONDS if running else None)
            return None

    def _due(self, running: list[Job]) -> list[Job]:
        """Those that are not resting."""
        urgencies = {job: job.work.urgency for job in running}
        led_tabs: set[str] = set()
        for job, urgency in urgencies.items():
            if urgency is Urgency.LEADS:
                job.led = job.led or Stopwatch()
                if job.led.seconds < self._limits.longest_lead:
                    led_tabs.update(job.watched_until)
        all_can_wait = set(urgencies.values()) == {Urgency.CAN_WAIT}

        def rests(job: Job) -> bool:
            if urgencies[job] is Urgency.SLOW:
                return job.served > _QUICK_SECONDS and led_tabs.issuperset(job.watched_until)
            return urgencies[job] is Urgency.CAN_WAIT and not all_can_wait

        return [job for job in running if not rests(job) or job.rested.seconds > self._limits.longest_rest]


def _advance(job: Job, until: float) -> bool:
    """Returns whether the job is over."""
    try:
        for _ in job.steps or ():
            if time.monotonic() >= until:
                return False
    except WeaklinkError as error:
        job.error = str(error)
    except Exception as error:
        logger.exception("A run failed")
        job.error = f"The run failed ({type(error).__name__}). The server's log has the details."
    return True

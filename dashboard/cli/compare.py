"""weaklink compare"""

import contextlib
import multiprocessing
import os
import signal
import sys
import threading
import time
from collections.abc import Iterator
from concurrent.futures import BrokenExecutor, Executor, ProcessPoolExecutor
from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from weaklink.core import Network, WeaklinkError
from weaklink.core.api.compare import Batch, Row
from weaklink.core.kernels.threads import CORES
from weaklink.core.measures import MEASURES
from weaklink.core.runs.comparison import in_running_order
from weaklink.core.saved.journal import Journal

from ..exports.tables import as_csv, as_json, as_table
from .options import (
    attack_flags,
    file_flag,
    load_and_tell,
    output_flags,
    output_style,
    reading_flags,
    seed_flag,
    settings_from,
    strategies_flag,
    take_reading,
)
from .terminal import BAD_INPUT, INTERRUPTED, emit, follow, say

_OF_MEASURES = {key: heading for measure in MEASURES.values() for key, heading in measure.display.compared.items()}
_OF_COSTS = {"cost_to_50": "Cost to 50%", "cost_to_10": "To 10%", "cost_to_1": "To 1%", "total_spent": "Spent"}
_COLUMNS = {
    "network": "Network",
    "strategy": "Strategy",
    "seed": "Seed",
    "removals_to_50": "To 50%",
    "removals_to_10": "To 10%",
    "removals_to_1": "To 1%",
    **_OF_COSTS,
    "area": "Area",
    "robustness": "R",
    "removals": "Removed",
    "largest_component_after": "Left",
    **_OF_MEASURES,
    "elapsed_seconds": "Seconds",
    "notes": "Notes",
}


@click.command()
@click.argument("networks", nargs=-1, required=True, metavar="NETWORK...")
@strategies_flag
@attack_flags
@seed_flag
@click.option("--seeds", type=click.IntRange(1), default=1, metavar="N", help="Run N seeds, counting up from --seed.")
@output_flags
@file_flag("--journal", help="Keeps finished runs, so that a rerun resumes. Default with -o: FILE.journal.")
@click.option(
    "--jobs",
    type=click.IntRange(1, 61),
    default=min(CORES, 61),
    metavar="N",
    help="Runs at once. Default: one for each core.",
)
@click.option("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster. Needs the `cluster` extra.")
@reading_flags
def compare(
    networks: tuple[str, ...], strategies: tuple[str, ...], seeds: int, style: str | None, output: Path | None,
    journal: Path | None, jobs: int, scheduler: str | None, **flags: Any,
) -> None:  # fmt: skip
    """Run several strategies on several networks. One bad file does not lose the others' results."""
    everything, style = dict(flags), output_style(style, output)
    take_reading(flags)
    shared, names = settings_from(flags, strategy="optimized"), in_running_order(strategies, flags["remove"])
    rewritable = output and (output.is_file() or not output.exists())
    batch = Batch(
        names,
        [replace(shared, seed=shared.seed + n) for n in range(seeds)],
        Journal(journal or (f"{output}.journal" if rewritable else None)),
    )
    rows: list[Row] = []
    places: dict[str, int] = {}

    def read(source: str) -> Network:
        places.setdefault(source, len(places))
        return replace(load_and_tell(source, dict(everything)), name=source)

    def write() -> None:
        rows.sort(
            key=lambda row: (places[row["network"]], names.index(row.get("strategy", names[0])), row.get("seed", 0))
        )
        emit(_text(rows, style), output, style)

    def gather(executor: Executor) -> Iterator[None]:
        written = 0.0
        yield None
        for row in batch.rows(networks, read, executor):
            rows.append(row)
            if "error" in row:
                say(
                    f"Error: {row['network']}, {row['strategy']}: {row['error']}"
                    if "strategy" in row
                    else f"Error: {row['error']}"
                )
            if rewritable and time.monotonic() > written + 1:
                write()
                written = time.monotonic()
            yield None

    total = len(networks) * len(names) * seeds
    with _cluster(scheduler) if scheduler else _local_cores(jobs) as executor:
        try:
            finished = follow(
                gather(executor), "compare", lambda: (len(rows) / total, f"{len(rows):,} of {total:,} runs")
            )
        except BrokenExecutor:
            write()
            raise WeaklinkError("A worker was killed, perhaps for lack of memory. Rerun with fewer --jobs.") from None
    write()
    if batch.resumed:
        say(f"{batch.resumed:,} of the runs came from the journal. Delete it to run them again.")
    if not finished or any("error" in row for row in rows):
        raise click.exceptions.Exit(BAD_INPUT if finished else INTERRUPTED)


@contextlib.contextmanager
def _local_cores(jobs: int) -> Iterator[Executor]:
    pool = ProcessPoolExecutor(jobs, multiprocessing.get_context("spawn"), _follow_the_parent)
    before = signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    try:
        yield pool
    finally:
        signal.signal(signal.SIGTERM, before)
        for worker in multiprocessing.active_children():
            worker.terminate()
        pool.shutdown()


def _follow_the_parent() -> None:
    """A worker leaves Ctrl-C to its parent, and ends with it even if the parent is killed outright."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def wait() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=wait, daemon=True).start()


@contextlib.contextmanager
def _cluster(address: str) -> Iterator[Executor]:
    try:
        from distributed import Client
    except ImportError:
        raise WeaklinkError('--scheduler needs Dask. In the project\'s folder, run: pip install ".[cluster]"') from None
    try:
        client = Client(address, timeout=10)
    except (OSError, ValueError, RuntimeError) as error:
        raise WeaklinkError(f"Cannot reach a Dask scheduler at {address}: {error}") from None
    with client:
        yield client.get_executor(pure=False)


def _text(rows: list[Row], style: str) -> str:
    if style == "json":
        return as_json(rows)
    flat = [
        row
        | {f"removals_to_{name[:-1]}": count for name, count in row["removals_to"].items()}
        | {f"cost_to_{name[:-1]}": cost for name, cost in row.get("cost_to", {}).items()}
        | {"notes": " ".join(row["notes"])}
        for row in rows
        if "error" not in row
    ]
    columns = [name for name in _COLUMNS if name not in _OF_MEASURES | _OF_COSTS or any(name in row for row in flat)]
    if style == "csv":
        return as_csv(columns, ([row[name] for name in columns] for row in flat))
    shown = [name for name in columns if not flat or any(row[name] not in (None, "") for row in flat)]
    return as_table([_COLUMNS[name] for name in shown], ([row[name] for name in shown] for row in flat))

import json
import shutil
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from click.testing import CliRunner
from distributed import LocalCluster

from weaklink.core import WeaklinkError, attack, compare
from weaklink.dashboard.cli.commands import weaklink

NETWORKS = ["karate", "dolphins", "lattice:rows=6,columns=7"]
STRATEGIES = ["optimized", "spectral", "random"]


class Counting(ThreadPoolExecutor):
    submitted = 0

    def submit(self, *arguments):
        self.submitted += 1
        return super().submit(*arguments)


def figures(rows):
    return {(row["network"], row["strategy"], row["seed"]): (row["area"], row["removals_to"]) for row in rows}


def test_rows_are_those_of_single_attacks_and_the_optimiser_is_never_worse():
    found = figures(compare(NETWORKS, STRATEGIES, seeds=[3, 4]))
    assert len(found) == 18
    for (network, strategy, seed), (area, _) in found.items():
        assert strategy == "optimized" or area == attack(network, strategy, seed=seed).area
        assert found[network, "optimized", seed][0] <= area


def test_failures_become_rows():
    rows = list(compare(["missing.csv", "football"], ["exact", "degree"], budget=20))
    assert {row.get("strategy"): "error" in row for row in rows} == {None: True, "exact": True, "degree": False}


def test_a_rerun_makes_only_what_the_journal_lacks(tmp_path):
    journal = tmp_path / "runs"
    whole = figures(compare(NETWORKS, STRATEGIES, journal=journal))
    lines = journal.read_bytes().splitlines(keepends=True)
    journal.write_bytes(b"".join(lines[:5]) + lines[5][:40])
    for expected in (5, 0):
        with Counting() as pool:
            assert figures(compare(NETWORKS, STRATEGIES, journal=journal, executor=pool)) == whole
        assert pool.submitted == expected


def test_a_changed_file_or_setting_is_run_again(tmp_path):
    journal, path = tmp_path / "runs", tmp_path / "edges.txt"
    for text, budget, left in [("1 2\n2 3\n", 1, 1), ("1 2\n2 3\n3 1\n", 1, 2), ("1 2\n2 3\n3 1\n", 2, 1)]:
        path.write_text(text)
        assert next(compare([path], ["degree"], budget=budget, journal=journal))["largest_component_after"] == left
    with pytest.raises(WeaklinkError, match="not a journal"):
        compare(["karate"], journal=path)
    assert path.read_text() == text


def test_a_version_1_journal_still_resumes(tmp_path):
    journal = shutil.copy(Path(__file__).parents[2] / "files" / "saved" / "version-1.journal", tmp_path)
    with Counting() as pool:
        rows = list(compare(["karate"], ["degree", "optimized"], journal=journal, executor=pool))
    assert (pool.submitted, rows[0]["area"]) == (0, attack("karate", "degree").area)


@pytest.mark.slow
def test_a_dask_cluster_gives_the_local_results_even_if_a_worker_is_lost():
    local = figures(compare(NETWORKS, STRATEGIES, seeds=range(3)))
    with (
        LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None) as cluster,
        cluster.get_client() as client,
    ):
        client.wait_for_workers(2)
        rows = compare(NETWORKS, STRATEGIES, seeds=range(3), executor=client.get_executor(pure=False))
        first = [next(rows) for _ in range(3)]
        cluster.workers[0].process.process._process.kill()
        assert figures([*first, *rows]) == local

        flags = [
            "compare",
            "karate",
            "--strategy",
            "spectral",
            "--format",
            "json",
            "--scheduler",
            cluster.scheduler_address,
        ]
        assert figures(json.loads(CliRunner().invoke(weaklink, flags).stdout)).items() < local.items()


def test_a_single_seed_counts():
    assert [row["seed"] for row in compare(["karate"], ["random"], seed=7)] == [7]

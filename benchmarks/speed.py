"""The spectral and betweenness attacks on the power grid, beside plain SciPy and igraph."""

from benchmarks import peers
from benchmarks.measuring import print_table, timed
from weaklink.core import attack, load


def main():
    grid = load("us-power-grid")
    rows = []
    for strategy, peer, run_peer in [
        ("spectral", "plain SciPy", peers.scipy_spectral),
        ("betweenness", "igraph", peers.igraph_betweenness),
    ]:
        attack(grid, strategy, budget=12)  # Compiles.
        result, ours = timed(attack, grid, strategy)
        sizes, theirs = timed(run_peer, grid.adjacency, grid.node_count // 100)
        rows.append(
            [
                strategy,
                f"{ours:.2f} s",
                f"{peer}: {theirs:.1f} s",
                f"{theirs / ours:.1f}×",
                f"{len(result.removed)} / {len(sizes)}",
            ]
        )
    print_table(["To 1% on the grid", "Weaklink", "Peer", "Faster by", "Removals, ours / peer's"], rows)


if __name__ == "__main__":
    main()

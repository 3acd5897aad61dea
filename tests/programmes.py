"""The worst shortfall as a plain integer programme. The benchmarks use it as a peer."""

import numpy as np
from scipy import optimize, sparse


def worst_shortfall(model, budget, seconds=None):
    """The share of demand that HiGHS finds can be lost, and its bound.

    Each node is dark or not. Each way along a link is paid for, has failed, or does not enter the dark.
    """
    arrays, links, size = model.display.for_browser(), model.network.links, model.real
    whole = arrays["needs"].sum()
    demand, outputs = arrays["needs"] / whole, arrays["outputs"] / whole
    capacities = (arrays["capacities"] * arrays["scale"][0] / whole).clip(max=1)
    two_way = np.arange(len(links)) if links.one_way is None else np.flatnonzero(~links.one_way)
    link = np.r_[np.arange(len(links)), two_way]
    tails, heads = np.r_[links.ends, links.ends[two_way, ::-1]].T
    failing = len(links) if model.of_links else size
    # The columns are dark, failed, paid ways, and paid outputs. A failed node counts as dark.
    failed, paid = size + (link if model.of_links else heads), size + failing + np.arange(len(link))
    given, width = size + failing + len(link) + np.arange(size), 2 * size + failing + len(link)

    def rows(*terms):
        count = len(terms[0][0])
        return sum(
            sparse.csr_array((np.full(count, sign), (np.arange(count), at)), (count, width)) for at, sign in terms
        )

    nodes = np.arange(size)
    giving = [(nodes, 1), (given, -1)] + ([] if model.of_links else [(size + nodes, -1)])
    spent = np.zeros((1, width))
    spent[0, size : size + failing] = 1
    answer = optimize.milp(
        1000 * np.r_[-demand, np.zeros(failing), capacities[link], outputs],
        integrality=np.arange(width) < size + failing,
        bounds=(0, 1),
        constraints=[
            optimize.LinearConstraint(rows((heads, 1), (tails, -1), (failed, -1), (paid, -1)), ub=0),
            optimize.LinearConstraint(rows(*giving), ub=0),
            optimize.LinearConstraint(spent, ub=budget),
        ],
        options={"mip_rel_gap": 0, **({"time_limit": seconds} if seconds else {})},
    )
    return (None, None) if answer.x is None else (-answer.fun / 1000, -answer.mip_dual_bound / 1000)

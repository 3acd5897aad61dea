"""weaklink.plot"""

import html
from collections.abc import Iterable, Mapping
from typing import Any

from plotly import graph_objects

from weaklink.core import Result, Verdict, WeaklinkError
from weaklink.core.strategies import STRATEGIES

from ..palette import Stroke, stroke
from ..report.charts import curves_figure


def plot(results: Result | Iterable[Result] | Mapping[str, Result], verdicts: Verdict | Iterable[Verdict] = ()) -> Any:
    """Chart what is left against the number of removals, with a curve for each result.

    Parameters
    ----------
    results : Result, list of Result, or dict of str to Result
        The attacks to draw. The keys of a dict name the curves.
    verdicts : Verdict or list of Verdict, optional
        Their bounds are drawn as a hatched region that no attack can enter.

    Returns
    -------
    plotly.graph_objects.Figure
        The chart.

    Raises
    ------
    WeaklinkError
        If the results and verdicts differ in what fails, in the measure or in the costs.

    Examples
    --------
    >>> from weaklink import attack
    >>> figure = plot({"Hubs first": attack("karate", "degree")})
    >>> [curve.name for curve in figure.data]
    ['Hubs first']
    """
    listed = (
        list(results.values() if isinstance(results, Mapping) else results)
        if isinstance(results, Iterable)
        else [results]
    )
    if not listed or not all(isinstance(result, Result) for result in listed):
        raise WeaklinkError("plot takes what attack returns, or a list or dict of those.")
    bounds = sorted([verdicts] if isinstance(verdicts, Verdict) else verdicts, key=lambda verdict: -verdict.target)
    if (
        len(
            {(each.model.of_links, each.model.scenario.measure, each.model.costs.column) for each in (*listed, *bounds)}
        )
        > 1
    ):
        raise WeaklinkError("Curves in one chart must agree on what fails, what counts and what it costs.")
    lines: dict[str, tuple[Result, Stroke]] = {}
    for name, result in zip(results if isinstance(results, Mapping) else _names(listed), listed, strict=True):
        used = [look for _, look in lines.values()]
        free = (look for look in map(stroke, [result.strategy, *STRATEGIES]) if look not in used)
        lines[html.escape(str(name), quote=False)] = result, next(free, stroke(result.strategy))
    figure = curves_figure(lines, bounds)
    del figure["layout"]["width"]
    return graph_objects.Figure(figure).update_layout(template="plotly_white", showlegend=True)


def _names(results: list[Result]) -> list[str]:
    several = len({result.network.name for result in results}) > 1
    names = [f"{result.network.name}: " * several + STRATEGIES[result.strategy].title for result in results]
    return [
        f"{name} {names[: place + 1].count(name)}" if names.count(name) > 1 else name
        for place, name in enumerate(names)
    ]

"""One self-contained HTML file that tells the finding."""

import base64
import datetime
import functools
import gzip
from importlib.metadata import version
from importlib.resources import files
from typing import Any

import jinja2

from weaklink.core import Events, Result, SinglePoints, Verdict, WeaklinkError
from weaklink.core.defence.result import limits_of
from weaklink.core.defence.worst_cases import Horizon, usual_cost, worst_cases_to_show
from weaklink.core.graphs.layout import layout
from weaklink.core.kernels.arrays import node_array
from weaklink.core.kernels.pausing import run_out
from weaklink.core.phrases import amount, counted, price, share, stated_share
from weaklink.core.saved.analysis import Analysis
from weaklink.core.strategies import STRATEGIES, strategy_named

from ..exports.singles import who
from ..palette import stroke
from ..wording import network_title
from .charts import curves_figure
from .events import events_section
from .picture import picture
from .replay import PLAYER, import_map, replay_data

_MOST_NAMED, _MOST_SINGLES, _MOST_WHO = 40, 10, 2
_WORST_UP_TO, _WORST_WORK = 5, 2e9  # Failures, and about two seconds, which only a large mesh needs.


def title_of(name: str) -> str:
    return STRATEGIES[name].title if name in STRATEGIES else "Yours"


def turning_point(result: Result) -> int:
    """The step at which what counts has halved, or else the run's last."""
    halved = result.curve.removals_to(max(int(result.curve.left[0]) // 2, 1))
    return len(result.order) if halved is None else halved


def _worst_cases(result: Result) -> list[dict[str, Any]]:
    model, settings = result.model, result.settings
    spared = model.spared(settings.protected)
    horizon = Horizon(_WORST_UP_TO, usual_cost(model, spared))
    cases = run_out(worst_cases_to_show(model, spared, horizon, [result.order], _WORST_WORK, settings.seed))
    all_lost = int(model.trace(node_array()).left[0]) - model.floor(spared)
    rows = zip(horizon.funds(model), cases.found.tolist(), cases.sets, cases.most.tolist(), strict=True)
    return [
        {
            "count": model.amount(funds, "down"),
            "lost": model.say("{share:up}{exactly:up}", model.measure.stranded + found),
            "proof": "proven"
            if found == most
            else f"at most {share(model.measure.stranded + most, model.whole, 'up')}",
            "names": ", ".join(map(model.label, failures.tolist())),
            "why": (explanation := model.wording.explanation(failures)) and explanation.clause,
        }
        for funds, found, failures, most in list(rows)[1 : 1 + int((cases.found < all_lost).sum())]
    ]


def _number(value: float | None) -> str:
    if value is None:
        return "–"
    return f"{value:#.3g}" if isinstance(value, float) and 0 < value < 99.9 else f"{value:,.0f}"


@functools.cache
def _packed_plotly() -> str:
    """The bundle that the plotly package installs. As text, it would make the report too large to mail."""
    bundle = files("plotly").joinpath("package_data", "plotly.min.js").read_bytes()
    return base64.b64encode(gzip.compress(bundle, compresslevel=6, mtime=0)).decode()


def _attacks_to_replay(lead: Verdict | None, results: dict[str, Result], best: str) -> dict[str, Result]:
    others = {title_of(name): results[name] for name in [best, *results]}
    return (
        {f"The {'cheapest' if lead.model.costs.given else 'smallest'} attack found": lead.result(), **others}
        if lead
        else others
    )


def report_html(analysis: Analysis, events: Events | None = None) -> str:
    network, results, defence = analysis.network, analysis.results, analysis.defence
    if not results:
        raise WeaklinkError("A report needs at least one run.")

    def strength(name: str) -> tuple[int, int, int]:
        run, step = results[name], turning_point(results[name])
        first, left = run.curve.left[[0, step]].tolist()
        return max(left, first // 2), run.model.costs.of(run.order[:step]), left

    best = min(results, key=strength)
    verdicts = [verdict.improved_by(each.order for each in results.values()) for verdict in analysis.verdicts]
    # A network that is in pieces already is judged by the first target that takes any removal.
    lead = next((verdict for verdict in verdicts if verdict.at_most != 0), None)
    result = lead.result() if lead else results[best]
    step = len(result.order) if lead else turning_point(result)
    model, points = result.model, SinglePoints(result.model, result.model.spared(result.settings.protected))
    places = layout(network) if analysis.drawing is None else analysis.drawing
    named = [result._step(index) for index in range(min(step, _MOST_NAMED))]
    explanation = model.wording.explanation(result.order[:step])
    context = {
        "title": network_title(network),
        "network": network,
        "results": {title_of(name): each for name, each in results.items()},
        "summaries": {
            title_of(name): strategy_named(name, model.scenario.remove).summary
            for name in results
            if name in STRATEGIES
        },
        "best": title_of(best),
        "result": result,
        "step": step,
        "lead": lead,
        "verdicts": verdicts,
        "by_chance": results["random"].cost_to(lead.target) if lead and "random" in results else None,
        "critical": [(each, int(model.graph.degrees[item])) for each, item in zip(named, result.order, strict=False)],
        "model": model,
        "why": explanation and model.explained(result.order[:step], explanation),
        "words": model.words,
        "say": model.say,
        "protected": list(map(model.label, model.numbers(result.settings.protected).tolist())),
        "points": points,
        "singles": [(point, who(points, point.item, _MOST_WHO)) for point in points[:_MOST_SINGLES]],
        "worst": _worst_cases(result) if model.frontier_solver else [],
        "pictures": [picture(model, places, result.order[:removals]) for removals in (0, step)],
        "replay": replay_data(_attacks_to_replay(lead, results, best), places),
        "player": (import_map(), PLAYER),
        "colours": files("weaklink.assets").joinpath("css/colours.css").read_text("utf-8"),
        "curves": curves_figure({title_of(name): (each, stroke(name)) for name, each in results.items()}, verdicts),
        **events_section(result, analysis.study.get("changes", analysis.view), places, events),
        "defence": defence,
        "limits": limits_of(model),
        "plotly": _packed_plotly(),
        "made": f"Weaklink {version('weaklink')}, {datetime.date.today():%d %B %Y}",
    }
    if defence and defence.before and defence.after:
        lines = {
            "Without the defence": (defence.before, stroke("betweenness")),
            "With it": (defence.after, stroke("optimized")),
        }
        adds = defence.by == "links"
        new_links, guarded = (defence.additions, None) if adds else (None, defence.additions.ravel())
        name_of = network.labels.__getitem__ if adds else defence.model.label
        context |= {
            "defence_picture": picture(defence.model, places, node_array(), new_links, guarded),
            "defence_curves": curves_figure(lines),
            "additions": [list(map(name_of, row)) for row in defence.additions.tolist()],
        }
    environment = jinja2.Environment(autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True)
    environment.filters |= {
        "counted": counted,
        "number": _number,
        "spent": lambda value, side="up": "–" if value is None else price(value, side),
        "stated": stated_share,
        "named": lambda label: f"Node {label}" if label.isdigit() else label,
        "percent": lambda part, side="nearest": share(part, 1, side),
        "amount": lambda value: amount(value, model.measure.unit),
    }
    return environment.from_string(files(__name__).joinpath("report.html").read_text("utf-8")).render(context)

"""What has been released keeps working. Add to these lists, and never take from them."""

import inspect
import json
import re

import pytest

import weaklink
from tests.dashboard.test_cli import run
from weaklink import core

READING = "--nodes --columns --header --sheet --separator --encoding --input-format --repeats"
READING += " --also --keep-off --off --directed --undirected --join"
SCENARIO = "--remove --measure --source --source-column --demand --capacity --output-limit"
EVENTS = "--groups --group-column --valves --radius"
ATTACKING = f"--strategy --budget --target --protect --reinsert --goal --seconds --seed --cost --weight {SCENARIO}"
FLAGS = {
    "serve": f"--host --port --prefix --public-host --no-browser --no-cache {READING}",
    "info": f"--format {READING}",
    "attack": f"--start --format -o --output --graph --save {ATTACKING} {READING}",
    "compare": f"--seeds --format -o --output --journal --jobs --scheduler {ATTACKING} {READING}",
    "defend": f"--by --budget --max-length --target --protect --seed --format -o --output --save "
    f"--new-capacity --cost {SCENARIO} {READING}",
    "report": f"-o --output --defend --defence-budget --max-length --new-capacity {EVENTS} {ATTACKING} {READING}",
    "singles": f"--protect --find --top --names --format -o --output --seconds {EVENTS} {SCENARIO} {READING}",
    "prove": f"--target --seconds --protect --seed --certificate --format -o --output --cost {SCENARIO} {READING}",
    "verify": f"--format {READING}",
}
CHOSEN = "remove measure sources source_column demand capacity output_limit"
SIGNATURES = {
    "attack": "network strategy * budget target seed protected start goal seconds reinsert on_progress cancel "
    f"cost weight {CHOSEN}",
    "attack_steps": "network strategy * options",
    "compare": "networks strategies * seeds executor journal options",
    "defend": f"network by * budget max_length target seed protected on_progress cancel new_capacity cost {CHOSEN}",
    "prove": f"network target * seconds seed protected certificate on_progress cancel cost {CHOSEN}",
    "verify": "network certificate",
    "single_points": f"network * protected {CHOSEN}",
    "rank_events": "network * groups group_column valves radius areas seconds remove on_progress cancel options",
    "plot": "results verdicts",
    "show": "network * height wait reading",
    "edge_bound": "network removed",
    "load": "source * nodes format encoding separator sheet header columns repeats also keep_off off directed join",
    "open_results": "path",
    "save_results": "path results",
    "sparsest_null_basis": "basis * tolerance",
}
ATTRIBUTES = {
    "network": "name ids labels positions geographic notes node_count edge_count adjacency link_count link_ids "
    "attributes",
    "result": "network strategy removed steps stopped notes seconds progress summary largest_component "
    "largest_component_edges second_largest_component component_count removals_to area robustness unavailable "
    "removed_links supplied proven guarantee table pairs spent cost_to why shortfall assumptions",
    "step": "number node label largest_component drop cut ends supplied pairs spent",
    "cut": "nodes fiedler lambda2 edges candidates tie_break decided_by",
    "defence": "links lengths protected defended before after halving sentence progress summary at_least worst figures "
    "guarantee new_capacity assumptions",
    "verdict": "target limit protected at_least at_most removed removed_links proven certified by_solver figure "
    "sentence basis progress result summary assumptions",
    "point": "rank id label ends lost share cut_off_count cut_off",
    "points": "assumptions table",
    "event": "rank id label lost share cut_off_count cut_off lost_itself lost_beyond nodes links valves centre",
    "events": "exact worst_two table",
    "bound": "at_least limit protected remove cost",
}
JSON_KEYS = {
    "info karate": (
        "name nodes edges components largest_component largest_component_edges edge_bound isolated_nodes "
        "highest_degree notes"
    ),
    "attack karate --budget 1": (
        "network nodes edges strategy budget target seed protected start goal seconds reinsert stopped removals "
        "largest_component_before largest_component_after area robustness removals_to unavailable notes "
        "elapsed_seconds removed largest_component largest_component_edges second_largest_component component_count "
        "steps"
    ),
    "compare karate --strategy degree --jobs 1": (
        "network nodes edges strategy budget target seed protected start goal seconds reinsert stopped removals "
        "largest_component_before largest_component_after area robustness removals_to unavailable notes elapsed_seconds"
    ),
    "defend barbell:clique=3,path=1 --by nodes --budget 1": (
        "network by budget max_length protected links lengths sentence halving before after limits halving_at_least "
        f"guarantee {CHOSEN}"
    ),
    "attack karate --remove links --measure supply --source 1 --budget 1": (
        "links removed_links supplied demand_total demand_unit supplied_before supplied_after proven guarantee "
        f"{CHOSEN}"
    ),
    "defend barbell:clique=3,path=1 --measure supply --source 1 --budget 1": "worst",
    "attack karate --strategy degree --budget 5 --cost degree --measure pairs": (
        "cost weight pairs_total pairs_before pairs_after total_spent cost_to assumptions pairs spent"
    ),
    "attack ieee-57 --strategy degree --remove links --measure flow --budget 9": (
        "demand_total demand_unit supplied_before supplied_after proven guarantee supplied "
        "steps.step steps.link steps.label steps.source steps.target steps.drop steps.supplied steps.demand_lost"
    ),
    "singles karate": (
        f"network unit count sentence assumptions notes points {CHOSEN} "
        "points.rank points.node points.label points.share points.nodes_cut_off points.cut_off"
    ),
    "singles germany50 --radius 60": (
        "kind count exact sentence worst_two assumptions points.rank points.event points.label points.x points.y "
        "points.nodes_lost points.share points.lost_itself points.lost_beyond points.nodes_out points.links_out "
        "points.takes_out points.nodes_cut_off points.cut_off"
    ),
    "prove barbell:clique=3,path=1 --remove links": (
        "network target limit protected at_least at_most proven certified by_solver removed removed_links sentence "
        f"basis {CHOSEN}"
    ),
}
CHOICES = {
    "attack": "spectral betweenness degree random optimized collective-influence corehd gnd explosive-immunization "
    "pagerank static-degree static-betweenness exact nodes links largest supply curve fewest smallest table csv json "
    "pairs flow",
    "defend": "links nodes protected-links",
    "info": "xlsx graphml gexf mtx json gml dot pajek epanet matpower sif table matrix npz mat gtfs dl gdf tntp dimacs "
    "geoda metis multiline tgf lgl adjacency counted parallel directions merged swmm opendss vertices ends",
}


def output(*words):
    result = run(*words)
    assert result.exit_code == 0, result.output
    return result.stdout


@pytest.mark.parametrize("command", FLAGS)
def test_flags(command):
    offered = set(re.split(r"[\s,|\[\]]+", output(command, "--help")))
    assert {*FLAGS[command].split(), *CHOICES.get(command, "").split()} <= offered


@pytest.mark.parametrize("command", JSON_KEYS)
@pytest.mark.slow
def test_json_keys(command):
    answer = json.loads(output(*command.split(), "--format", "json"))
    if isinstance(answer, list):
        answer = answer[0]
    of_rows = {f"{name}.{key}" for name in ("steps", "points") for row in answer.get(name, ())[:1] for key in row}
    assert set(JSON_KEYS[command].split()) <= set(answer) | of_rows


@pytest.mark.parametrize("name", SIGNATURES)
def test_signatures(name):
    """Those before the * keep their places, and whatever is new is optional."""
    parameters = inspect.signature(getattr(weaklink, name)).parameters
    positional, _, named = (part.split() for part in SIGNATURES[name].partition("*"))
    assert list(parameters)[: len(positional)] == positional
    assert set(named) <= set(parameters)
    assert all(
        parameters[new].default is not inspect.Parameter.empty for new in set(parameters) - {*positional, *named}
    )


def test_classes(tmp_path):
    result = core.attack("karate", budget=1)
    points, events = core.single_points("karate"), core.rank_events("karate", group_column="club")
    objects = {
        "network": (result.network, core.Network),
        "result": (result, core.Result),
        "step": (result.steps[0], core.Step),
        "cut": (result.steps[0].cut, core.SpectralCut),
        "defence": (core.defend("barbell:clique=3,path=1", "nodes", budget=1), core.Defence),
        "verdict": (core.prove("barbell:clique=3,path=1", certificate=tmp_path / "proof"), core.Verdict),
        "bound": (core.verify("barbell:clique=3,path=1", tmp_path / "proof"), core.Bound),
        "point": (points[0], core.SinglePoint),
        "points": (points, core.SinglePoints),
        "event": (events[0], core.Event),
        "events": (events, core.Events),
    }
    for name, (instance, kind) in objects.items():
        assert isinstance(instance, kind)
        assert [each for each in ATTRIBUTES[name].split() if not hasattr(instance, each)] == []
    assert core.LoadError.__mro__[1:3] == (core.WeaklinkError, ValueError)

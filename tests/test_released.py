"""What has been released keeps working. Add to these lists, and never take from them."""

import inspect
import json
import re
import subprocess

import pytest

import weaklink
from tests.serving import WEAKLINK
from weaklink import core

READING = "--nodes --columns --header --sheet --separator --encoding --input-format --repeats"
SCENARIO = "--remove --measure --source --source-column --demand"
ATTACKING = f"--strategy --budget --target --protect --reinsert --goal --seconds --seed {SCENARIO}"
FLAGS = {
    "serve": f"--host --port --prefix --public-host --no-browser {READING}",
    "info": f"--format {READING}",
    "attack": f"--start --format -o --output --graph --save {ATTACKING} {READING}",
    "compare": f"--seeds --format -o --output --journal --jobs --scheduler {ATTACKING} {READING}",
    "defend": f"--by --budget --max-length --target --protect --seed --format -o --output --save {SCENARIO} {READING}",
    "report": f"-o --output --defend --defence-budget --max-length {ATTACKING} {READING}",
    "singles": f"--protect --find --top --names --format -o --output {SCENARIO} {READING}",
    "prove": f"--target --seconds --protect --seed --certificate --format -o --output {SCENARIO} {READING}",
    "verify": f"--format {READING}",
}
CHOSEN = "remove measure sources source_column demand"
SIGNATURES = {
    "attack": "network strategy * budget target seed protected start goal seconds reinsert on_progress cancel "
    f"{CHOSEN}",
    "attack_steps": "network strategy * options",
    "compare": "networks strategies * seeds executor journal options",
    "defend": f"network by * budget max_length target seed protected on_progress cancel {CHOSEN}",
    "prove": f"network target * seconds seed protected certificate on_progress cancel {CHOSEN}",
    "verify": "network certificate",
    "single_points": f"network * protected {CHOSEN}",
    "plot": "results verdicts",
    "show": "network * height wait reading",
    "edge_bound": "network removed",
    "load": "source * nodes format encoding separator sheet header columns repeats",
    "open_results": "path",
    "save_results": "path results",
    "sparsest_null_basis": "basis * tolerance",
}
ATTRIBUTES = {
    "network": "name ids labels positions geographic notes node_count edge_count adjacency link_count link_ids "
    "attributes",
    "result": "network strategy removed steps stopped notes seconds progress summary largest_component "
    "largest_component_edges second_largest_component component_count removals_to area robustness unavailable "
    "removed_links supplied proven guarantee table",
    "step": "number node label largest_component drop cut ends supplied",
    "cut": "nodes fiedler lambda2 edges candidates tie_break decided_by",
    "defence": "links lengths protected defended before after halving sentence progress summary at_least worst figures "
    "guarantee",
    "verdict": "target limit protected at_least at_most removed removed_links proven certified by_solver figure "
    "sentence basis progress result summary",
    "point": "rank id label ends lost share cut_off_count cut_off",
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
    "singles karate": f"network unit count sentence notes points {CHOSEN}",
    "prove barbell:clique=3,path=1 --remove links": (
        "network target limit protected at_least at_most proven certified by_solver removed removed_links sentence "
        f"basis {CHOSEN}"
    ),
}
CHOICES = {
    "attack": "spectral betweenness degree random optimized collective-influence corehd gnd explosive-immunization "
    "pagerank static-degree static-betweenness exact nodes links largest supply curve fewest smallest table csv json",
    "info": "xlsx graphml gexf mtx json gml dot pajek epanet matpower sif table matrix npz mat gtfs dl gdf tntp dimacs "
    "geoda metis multiline tgf lgl adjacency counted parallel directions merged",
}


def output(*words):
    return subprocess.run([WEAKLINK, *words], capture_output=True, encoding="utf-8", check=True).stdout


@pytest.mark.parametrize("command", FLAGS)
def test_flags(command):
    offered = set(re.split(r"[\s,|\[\]]+", output(command, "--help")))
    assert {*FLAGS[command].split(), *CHOICES.get(command, "").split()} <= offered


@pytest.mark.parametrize("command", JSON_KEYS)
@pytest.mark.slow
def test_json_keys(command):
    answer = json.loads(output(*command.split(), "--format", "json"))
    assert set(JSON_KEYS[command].split()) <= set(answer[0] if isinstance(answer, list) else answer)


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


def test_classes():
    result = core.attack("karate", budget=1)
    defence = core.defend("barbell:clique=3,path=1", "nodes", budget=1)
    objects = {
        "network": result.network,
        "result": result,
        "step": result.steps[0],
        "cut": result.steps[0].cut,
        "defence": defence,
        "verdict": core.prove("barbell:clique=3,path=1"),
        "point": core.single_points("karate")[0],
    }
    kinds = core.Network, core.Result, core.Step, core.SpectralCut, core.Defence, core.Verdict, core.SinglePoint
    for (name, instance), kind in zip(objects.items(), kinds, strict=True):
        assert isinstance(instance, kind)
        assert [each for each in ATTRIBUTES[name].split() if not hasattr(instance, each)] == []
    assert core.LoadError.__mro__[1:3] == (core.WeaklinkError, ValueError)

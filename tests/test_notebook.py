"""Weaklink as a class uses it: from `import weaklink`, in a notebook or a script."""

import os
import re
import subprocess
import sys
from importlib.metadata import version
from pathlib import Path

import nbclient
import nbformat
import pandas as pd
import pytest
import requests

import weaklink
from weaklink import core

NOTEBOOK = Path(__file__).parents[1] / "docs" / "class.ipynb"


def test_the_package_offers_the_public_names():
    assert set(weaklink.__all__) == {*core.__all__, "plot", "show"}
    assert all(getattr(weaklink, name) is getattr(core, name) for name in core.__all__)
    assert weaklink.__version__ == version("weaklink")
    heavy = "import sys, weaklink; print(sorted({'numpy', 'dash', 'pandas'} & set(sys.modules)))"
    assert subprocess.check_output([sys.executable, "-c", heavy], text=True).strip() == "[]"


def test_a_result_is_a_table():
    result = weaklink.attack([("<b>$1", "x"), ("x", "y"), ("<b>$1", "z"), ("z", "w")], "betweenness", budget=1)
    assert pd.DataFrame(result.table()).to_dict("records") == [
        {"step": 1, "node": "<b>$1", "label": "<b>$1", "largest_component": 2, "drop": 3}
    ]
    assert "<td>&lt;b&gt;<span>$</span>1</td>" in result._repr_html_()
    assert pd.DataFrame(weaklink.attack("karate", budget=0).table()).shape == (0, 5)
    points = weaklink.single_points("water-net6", remove="links", measure="supply")
    assert list(pd.DataFrame(points.table())["link"]) == [point.id for point in points]
    assert points._repr_html_().count("<tr>") == 21


def test_plot_draws_each_result():
    results = [weaklink.attack("karate", "random", seed=seed) for seed in (1, 2)] + [weaklink.attack("karate")]
    figure = weaklink.plot(results, weaklink.prove("karate"))
    assert [trace.name for trace in figure.data] == ["Random 1", "Random 2", "Spectral cut", None]
    assert len({trace.line.color for trace in figure.data[:3]}) == 3
    assert figure.data[2].y[1:] == pytest.approx([100 * size / 34 for size in results[2].largest_component], abs=1e-3)
    assert weaklink.plot({"<i>mine": results[0]}).data[0].name == "&lt;i&gt;mine"
    for wrong in [], "karate", [results[0], weaklink.attack("karate", remove="links")]:
        with pytest.raises(weaklink.WeaklinkError):
            weaklink.plot(wrong)


@pytest.mark.slow
def test_show_from_a_script_waits_and_can_be_called_again():
    code = (
        "import weaklink, webbrowser; webbrowser.open = lambda link: None\n"
        "weaklink.show([(1, 2)]); weaklink.show(weaklink.attack('karate'))\n"
        "weaklink.show(weaklink.prove('karate')); print('done')"
    )
    with subprocess.Popen([sys.executable, "-c", code], stdin=-1, stdout=-1, text=True) as script:
        try:
            for size, runs in (2, []), (34, ["spectral"]), (34, ["optimized"]):
                address, key = re.search(r"(http\S+)\?network=(\S+)", script.stdout.readline()).groups()
                shown = requests.post(f"{address}api/network", json={"network": key}).json()
                assert (len(shown["ids"]), list(shown["saved"]["runs"])) == (size, runs)
                print(file=script.stdin, flush=True)
            assert (script.stdout.read(), script.wait(30)) == ("done\n", 0)
        finally:
            script.kill()


@pytest.mark.slow
def test_the_class_notebook_runs_with_its_answers(monkeypatch):
    monkeypatch.setenv("PATH", f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}")
    notebook = nbformat.read(NOTEBOOK, as_version=4)
    blanks = [place for place, cell in enumerate(notebook.cells) if cell.source == "# Your turn"]
    for place in blanks:
        notebook.cells[place].source = re.search(r"```python\n(.*)```", notebook.cells[place - 1].source, re.S)[1]
    nbclient.NotebookClient(notebook, timeout=300).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert len(blanks) == 7
    assert sum("application/vnd.plotly.v1+json" in output.get("data", {}) for output in outputs) == 2
    assert sum("<iframe" in output.get("data", {}).get("text/html", "") for output in outputs) == 1
    assert [output for output in outputs if output.get("name") == "stderr"] == []

import contextlib
import csv
import io
import json
import os
import signal
import socket
import subprocess
import sys
import time
import urllib.request

import networkx as nx
import psutil
import pytest
from click.testing import CliRunner

from tests.serving import WEAKLINK, served
from weaklink.core import attack, open_results
from weaklink.core.strategies import STRATEGIES
from weaklink.dashboard.cli.commands import weaklink


def run(*arguments):
    return CliRunner().invoke(weaklink, list(map(str, arguments)), catch_exceptions=False)


def test_info():
    facts = json.loads(run("info", "netscience", "--format", "json").stdout)
    assert (facts["nodes"], facts["edges"], facts["largest_component"]) == (1589, 2742, 379)
    assert "142,543" in run("info", "us-power-grid").stdout


@pytest.mark.parametrize("strategy", STRATEGIES)
def test_attack_prints_what_the_library_finds(strategy):
    printed = json.loads(
        run("attack", "karate", "--strategy", strategy, "--budget", 3, "--protect", 1, "--format", "json").stdout
    )
    result = attack("karate", strategy, budget=3, protected=[1])
    assert (printed["removed"], printed["largest_component"]) == (result.removed, result.largest_component)


def test_names_stay_text_in_every_output(tmp_path):
    (tmp_path / "in.csv").write_text(
        "source,target\n" + "".join(f"{hub},{hub}{leaf}\n" for hub in ("=1+1", "\x1b[2Jé", "-5") for leaf in "ab"),
        "utf-8",
    )
    assert "\x1b" not in run("attack", tmp_path / "in.csv").stdout
    run("attack", tmp_path / "in.csv", "-o", tmp_path / "out.csv", "--graph", tmp_path / "out.gexf")
    rows = list(csv.DictReader(io.StringIO((tmp_path / "out.csv").read_text("utf-8-sig"))))
    assert [row["node"] for row in rows] == ["'=1+1", "\x1b[2Jé", "-5"]
    assert [row["drop"] for row in rows] == ["0", "0", "2"]
    assert nx.read_gexf(tmp_path / "out.gexf").nodes["=1+1"]["removal_rank"] == 1


@pytest.mark.parametrize(
    "arguments",
    [
        ["info", "missing.csv"],
        ["attack", "karate", "--target", "2"],
        ["attack", "karate", "-o", "no/such/folder.csv"],
        ["serve", "missing.csv"],
    ],
)
def test_bad_input_exits_with_2_and_one_message(arguments):
    outcome = run(*arguments)
    assert (outcome.exit_code, outcome.stdout, outcome.stderr.count("Error:")) == (2, "", 1)


def test_flags_settle_an_ambiguous_table(tmp_path):
    (path := tmp_path / "in.csv").write_text("asset,year,owner\nMast,1998,Norvia\nPole,2004,Norvia\n")
    assert "--columns" in run("info", path).stderr
    assert json.loads(run("info", path, "--columns", "asset", "3", "--format", "json").stdout)["nodes"] == 3


def test_a_failed_write_leaves_the_old_file(tmp_path, monkeypatch):
    def fail(_):
        raise OSError(28, "No space left on device")

    (path := tmp_path / "out.csv").write_text("old")
    monkeypatch.setattr(os, "fsync", fail)
    assert "No space left" in run("attack", "karate", "-o", path).stderr
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]


def test_one_bad_file_does_not_lose_the_others():
    outcome = run("compare", "karate", "missing.gml", "dolphins", "--strategy", "degree", "--format", "json")
    assert (outcome.exit_code, "missing.gml" in outcome.stderr) == (2, True)
    areas = {row["network"]: row["area"] for row in json.loads(outcome.stdout) if "area" in row}
    assert areas == {name: attack(name, "degree").area for name in ("karate", "dolphins")}


@pytest.mark.skipif(os.name == "nt", reason="needs a pseudo-terminal")
def test_a_terminal_shows_progress_and_ctrl_c_keeps_the_steps(tmp_path):
    import termios

    screen, terminal = os.openpty()
    termios.tcsetwinsize(terminal, (24, 100))
    command = [WEAKLINK, "attack", "barabasi-albert:nodes=4000", "--strategy", "betweenness", "--format", "json"]
    with subprocess.Popen(
        [*command, "--save", tmp_path / "a.weaklink"], stdout=subprocess.PIPE, stderr=terminal
    ) as process:
        os.close(terminal)
        shown = b""
        while not any(b" %d removed" % count in shown for count in range(1, 50)):
            shown += os.read(screen, 1000)
        process.send_signal(signal.SIGINT)
        printed = json.loads(process.communicate(timeout=60)[0])
    assert (process.returncode, printed["stopped"]) == (130, "cancelled")
    assert printed["removed"] == open_results(tmp_path / "a.weaklink")["betweenness"].removed != []


def test_a_busy_port_moves_the_server_on():
    with socket.create_server(("127.0.0.1", 0)) as busy, served("karate", port=busy.getsockname()[1]) as server:
        assert server.port > busy.getsockname()[1]
        assert json.load(urllib.request.urlopen(f"{server.link}api/catalog"))["opening"] == "karate"


def test_a_saved_defence_goes_into_a_report_with_names_as_text(tmp_path):
    names = [f"</script><b>{node}" for node in range(10)]
    (tmp_path / "in.csv").write_text(
        "from,to\n" + "".join(f"{names[a]},{names[b]}\n" for a, b in nx.barbell_graph(5, 0).edges)
    )
    printed = run(
        "defend", tmp_path / "in.csv", "--budget", 2, "--format", "json", "--save", tmp_path / "a.weaklink"
    ).stdout
    assert json.loads(printed)["halving"] == {"before": 1, "after": 3}
    assert run("report", tmp_path / "a.weaklink", "-o", tmp_path / "out.html").exit_code == 0
    body = (tmp_path / "out.html").read_text("utf-8").partition("</head>")[2]
    assert "takes 3 removals instead of 1" in body
    assert "connectivity only" in body
    assert "&lt;/script&gt;&lt;b&gt;" in body
    assert "<b>" not in body


@pytest.mark.slow
def test_compare_writes_as_it_goes_and_resumes(tmp_path):
    arguments = [
        "compare",
        "karate",
        "--strategy",
        "optimized",
        "--strategy",
        "random",
        "--seeds",
        2,
        "-o",
        tmp_path / "out.csv",
    ]
    assert run(*arguments).exit_code == 0
    first = (tmp_path / "out.csv").read_text()
    assert "4 of the runs came from the journal" in run(*arguments, "dolphins").stderr
    again = (tmp_path / "out.csv").read_text()
    assert again.startswith(first)
    rows = list(csv.DictReader(io.StringIO(again)))
    assert [(row["strategy"], row["seed"]) for row in rows[4:]] == [
        ("random", "0"),
        ("random", "1"),
        ("optimized", "0"),
        ("optimized", "1"),
    ]


@pytest.mark.skipif(os.name == "nt", reason="needs POSIX signals")
@pytest.mark.parametrize("name", ["SIGTERM", "SIGKILL"])
@pytest.mark.slow
def test_the_workers_end_with_their_parent(name):
    words = ["compare", "netscience", "--strategy", "optimized", "--seconds", "300", "--seeds", "2", "--jobs", "2"]
    with psutil.Popen([WEAKLINK, *words], stderr=subprocess.DEVNULL) as parent:
        while sum("spawn_main" in " ".join(child.cmdline()) for child in parent.children()) < 2:
            assert parent.poll() is None
            time.sleep(0.05)
        workers = parent.children()
        parent.send_signal(getattr(signal, name))

    def is_running(worker):
        with contextlib.suppress(psutil.NoSuchProcess):
            return worker.status() != psutil.STATUS_ZOMBIE
        return False

    deadline = time.monotonic() + 60
    while any(map(is_running, workers)):
        assert time.monotonic() < deadline
        time.sleep(0.05)


@pytest.mark.parametrize(
    ("module", "spared"),
    [("cli.commands", "numba scipy dash pydantic networkx"), ("server.serve", "numba scipy networkx openpyxl")],
)
def test_heavy_libraries_are_imported_only_when_needed(module, spared):
    code = f"import sys, weaklink.dashboard.{module}; print(*set({spared.split()}) & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == ""


def test_prove_and_verify(tmp_path):
    def run(*words):
        return subprocess.run([WEAKLINK, *words], capture_output=True, encoding="utf-8", cwd=tmp_path)

    answer = json.loads(run("prove", "karate", "--target", "0.1", "--format", "json", "--certificate", "p.gz").stdout)
    assert (answer["at_least"], answer["at_most"], len(answer["removed"])) == (10, 10, 10)
    assert f"at least {answer['certified']} removals" in run("verify", "karate", "p.gz").stdout
    refusal = run("verify", "dolphins", "p.gz")
    assert (refusal.returncode, "another network" in refusal.stderr) == (2, True)
    assert run("report", "karate", "--strategy", "random", "-o", "r.html").returncode == 0
    assert "4 failures can halve this network, and no 3 can." in (tmp_path / "r.html").read_text("utf-8")


def test_links_and_supply_from_a_file_to_a_report(tmp_path, monkeypatch):
    def output(*words):
        done = run(*words)
        assert done.exit_code == 0, done.output
        assert done.stderr.count("real losses can be larger") <= 1
        return done.stdout

    monkeypatch.chdir(tmp_path)
    (tmp_path / "pipes.csv").write_text("pipe,from,to\n1,lake,a\n2,lake,a\n3,a,b\n4,b,c\n")
    (tmp_path / "nodes.csv").write_text("id,kind,homes\nlake,source,0\na,town,5\nb,town,3\nc,town,2\n")
    choices = "--remove links --measure supply --source-column kind=source --demand homes"
    model = f"pipes.csv --nodes nodes.csv {choices}".split()
    flags = "--strategy optimized --goal smallest --budget 2 --format json"
    worst = json.loads(output("attack", *model, *flags.split()))
    assert (worst["removed_links"], worst["supplied"], worst["proven"]) == ([["lake", "a"]] * 2, [1, 0], True)
    assert output("singles", *model, "--format", "csv").splitlines()[1] == '1,"3","Pipe 3","a","b",5.0,0.5,2,"b; c"'
    assert "The worst is Pipe 3, which cuts off 50% of the demand. The table shows 1." in output(
        "singles", *model, "--top", "1"
    )
    assert "1 link failure can cut off half of the demand." in output("prove", *model)
    assert "single link failure cuts off 0% of the demand instead of 50%" in output("defend", *model, "--budget", "1")
    assert "Supplied" in output("compare", *model, "--strategy", "degree", "--jobs", "1")
    output("attack", *model, "--save", "saved.weaklink")
    output("report", "saved.weaklink", "--defend", "protected-links", "-o", "report.html")
    assert "Pipe 3 alone cuts off 50%" in (tmp_path / "report.html").read_text("utf-8")

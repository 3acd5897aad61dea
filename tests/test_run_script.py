"""run.py, on a small project of the same shape."""

import importlib.util
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PROJECT = """
[project]
name = "weaklink"
version = "1"
[tool.setuptools.package-dir]
"weaklink" = "package"
"weaklink.core" = "core"
"""
BUILD = """
import os, setuptools.build_meta
def refuse(*_):
    raise OSError("A required privilege is not held by the client")
if {without_symbolic_links}:
    os.symlink = refuse
setuptools.build_meta.build_editable("wheels", {{"editable_mode": "strict"}})
"""


@pytest.fixture
def script(tmp_path):
    shutil.copy(ROOT / "run.py", tmp_path)
    specification = importlib.util.spec_from_file_location("run", tmp_path / "run.py")
    module = importlib.util.module_from_spec(specification)
    specification.loader.exec_module(module)
    return module


def pull(folder, word):
    """git writes a new file in place of the old one."""
    for name in ("package", "core"):
        (folder / name).mkdir(exist_ok=True)
        (folder / name / "__init__.py").unlink(missing_ok=True)
        (folder / name / "__init__.py").write_text(f"WORD = '{word} {name}'")


@pytest.mark.parametrize("without_symbolic_links", [True, False])
@pytest.mark.slow
def test_the_pulled_code_runs_without_another_install(script, tmp_path, without_symbolic_links):
    installs = []

    def build(*_):
        code = BUILD.format(without_symbolic_links=without_symbolic_links)
        installs.append(subprocess.run([sys.executable, "-c", code], cwd=tmp_path, check=True))

    script.pip_install, script.create_environment = build, script.ENVIRONMENT.mkdir
    script.install_map_readers = lambda: None
    (tmp_path / "pyproject.toml").write_text(PROJECT)
    for word in ("old", "newer", "the newest"):
        pull(tmp_path, word)
        script.install(for_development=False)
        command = [sys.executable, "-c", "import weaklink.core; print(weaklink.WORD, weaklink.core.WORD)"]
        printed = subprocess.check_output(command, cwd=next(tmp_path.glob("build/__editable__*")), text=True)
        assert printed == f"{word} package {word} core\n"
    assert len(installs) == 1


@pytest.mark.skipif(os.name == "nt", reason="Windows has a launcher in place of a link")
@pytest.mark.slow
def test_the_environment_links_to_the_interpreter_even_after_a_failed_setup(script):
    script.SCRIPTS.mkdir(parents=True)
    for name in ("python", "python3"):
        (script.SCRIPTS / name).write_text("a copy that cannot start")
    script.create_environment()
    assert script.PYTHON.is_symlink()
    subprocess.run([script.PYTHON, "-m", "pip", "--version"], check=True)


def test_the_setup_goes_on_where_the_map_readers_have_no_wheel(script, tmp_path, monkeypatch, capsys):
    shutil.copy(ROOT / "pyproject.toml", tmp_path)
    commands = []

    def fail(command, **_):
        commands.append(command)
        return subprocess.CompletedProcess(command, 1)

    monkeypatch.setattr(script.subprocess, "run", fail)
    script.pip_install, script.create_environment = lambda *_: None, script.ENVIRONMENT.mkdir
    script.install(for_development=False)
    assert ("--only-binary=:all:" in commands[0], commands[0][-1].startswith("pyogrio")) == (True, True)
    assert "shapefiles" in capsys.readouterr().err
    assert (script.ENVIRONMENT / "weaklink-installed").exists()

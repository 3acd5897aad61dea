"""Sets Weaklink up in .venv and runs it. Needs only Python 3.11 or later.

python run.py             open the dashboard
python run.py COMMAND …   run any weaklink command
python run.py test …      run the tests, passing further arguments to pytest
python run.py quick …     run the tests that need no browser or install, on every core
python run.py thorough …  run the long runs of seeds and the bounds checks, which `test` leaves out
python run.py lint        run ruff, mypy, import-linter, ESLint and tsc (the last two need Node.js)
python run.py generate    make the browser's types again, after a change to dashboard/study
"""

import filecmp
import hashlib
import os
import shutil
import signal
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
SCRIPTS = ENVIRONMENT / ("Scripts" if os.name == "nt" else "bin")
PYTHON = SCRIPTS / ("python.exe" if os.name == "nt" else "python")
PIP_STAGES = {"Collecting": "  Fetching the libraries…", "Installing collected": "  Installing them…"}
FOLDERS = ("core", "dashboard", "assets")  # These install inside weaklink, and `package` as weaklink itself.
BROWSERS = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome", "chrome")
# Each worker that takes a browser test starts a server and a browser, so more of them would gain little.
ON_TWO_CORES = ("-n", "2", "--dist", "worksteal")


def run(*command: object) -> None:
    """Run a command in the project's folder, and exit if it fails."""
    if status := subprocess.call([str(part) for part in command], cwd=ROOT):
        sys.exit(status)


def say(text: str) -> None:
    print(text, file=sys.stderr, flush=True)  # Results keep standard output to themselves.


def pip_install(*arguments: str) -> None:
    """Show a line for each stage, and pip's own log only if it fails."""
    command, log, stages = [str(PYTHON), "-m", "pip", "install", *arguments], [], dict(PIP_STAGES)
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "errors": "replace"}
    with subprocess.Popen(command, cwd=ROOT, **options) as pip:
        for line in pip.stdout:
            log.append(line)
            for sign in [sign for sign in stages if line.startswith(sign)]:
                say(stages.pop(sign))
    if pip.returncode:
        say("".join(log) + "The setup failed. pip's log is above.")
        sys.exit(pip.returncode)


def install_map_readers() -> None:
    """The extra `geo`, if it has a wheel for this machine. Building it would need GDAL, and all else works without."""
    import tomllib  # Not at the top, so that an older Python gets as far as being told so.

    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    command = [str(PYTHON), "-m", "pip", "install", "--only-binary=:all:", *project["optional-dependencies"]["geo"]]
    if subprocess.run(command, cwd=ROOT, capture_output=True).returncode:
        say("  pyogrio could not be installed, so shapefiles, GeoPackages and .osm.pbf will not open. All else will.")


def create_environment() -> None:
    """Link to the interpreter, as `python -m venv` does. A copy of uv's Python on macOS cannot find its library."""
    use_links = os.name != "nt"
    if use_links:
        for interpreter in SCRIPTS.glob("python*"):
            if not interpreter.is_symlink():  # From a setup that failed. venv would put another copy there.
                interpreter.unlink()
    venv.create(ENVIRONMENT, with_pip=True, symlinks=use_links)


def refresh_installed_files() -> None:
    """Without symbolic links, as on Windows, setuptools makes hard links, which keep the old code after a pull."""
    for tree in ROOT.glob("build/__editable__.weaklink-*/weaklink"):
        for installed in list(tree.rglob("*")):
            name = installed.relative_to(tree)
            if installed.is_symlink() or "__pycache__" in name.parts:
                continue
            source = ROOT / name if name.parts[0] in FOLDERS else ROOT / "package" / name
            if source.is_file() and not filecmp.cmp(source, installed):
                fresh = installed.with_name(f"{installed.name}.{os.getpid()}")
                shutil.copy2(source, fresh)
                fresh.replace(installed)


def install(for_development: bool) -> None:
    """Install the project, unless its requirements and its list of files are as they were at the last install."""
    sources = [path for folder in ("package", *FOLDERS) for path in (ROOT / folder).rglob("*")]
    names = sorted(str(path) for path in sources if "__pycache__" not in path.parts)
    digest = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + repr(names).encode()).hexdigest()
    stamp = ENVIRONMENT / "weaklink-installed"
    installed = stamp.read_text() if stamp.exists() and (ROOT / "build").exists() else ""
    if installed in (f"{digest} True", f"{digest} {for_development}"):
        refresh_installed_files()
        return
    say("Setting up Weaklink in .venv. This takes a minute or two, once.")
    if not shutil.which("pip", path=SCRIPTS):
        create_environment()
    # A strict editable install links each file, which lets mypy find the packages under their installed names.
    project = ".[dev]" if for_development else "."
    pip_install("-e", project, "--config-settings", "editable_mode=strict")
    install_map_readers()
    stamp.write_text(f"{digest} {for_development}")


def test_the_model() -> None:
    """The browser's model runs in Node.js. These tests need no npm package."""
    if node := shutil.which("node"):
        run(node, "--test", *sorted(ROOT.glob("tests/js/*.test.js")))
    else:
        say("Node.js was not found, so the tests in tests/js are left out.")


def test(arguments: list[str]) -> None:
    install(for_development=True)
    test_the_model()
    if not any(map(shutil.which, BROWSERS)):
        install_browser()
    if not arguments:
        run(PYTHON, "-m", "tests.compiling")
    run(PYTHON, "-m", "pytest", *ON_TWO_CORES, *arguments)


def install_browser() -> None:
    if shutil.which("apt-get") and os.geteuid() == 0:
        run("apt-get", "update", "-qq")
        apt = ["apt-get", "install", "-y", "-qq", "--no-install-recommends", "fonts-dejavu-core"]
        if subprocess.call([*apt, "chromium-headless-shell"]):  # Older systems have only the whole browser.
            run(*apt, "chromium")
    else:
        run(PYTHON, "-m", "playwright", "install", "chromium")


def lint() -> None:
    install(for_development=True)
    run(PYTHON, "-m", "ruff", "check")
    run(PYTHON, "-m", "ruff", "format", "--check")
    run(PYTHON, "-m", "mypy")
    run(SCRIPTS / "lint-imports", "--no-cache")
    generate("--check")
    run(shutil.which("npm"), "run", "lint")


def generate(*flags: str) -> None:
    """Make the browser's types and defaults from the study's schema."""
    npm = shutil.which("npm") or sys.exit("This needs Node.js 20 or later.")
    run(npm, "install", "--no-audit", "--no-fund")
    schema = subprocess.check_output([PYTHON, "-m", "weaklink.dashboard.study"])
    if status := subprocess.run([shutil.which("node"), "generate.js", *flags], input=schema, cwd=ROOT).returncode:
        sys.exit(status)


def main(arguments: list[str]) -> None:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("Weaklink needs Python 3.11 or later.")
    if arguments[:1] == ["test"]:
        test(arguments[1:])
    elif arguments[:1] == ["quick"]:
        install(for_development=True)
        test_the_model()
        quick = "-m", "not slow and not thorough", "--ignore", "tests/browser"
        run(PYTHON, "-m", "pytest", "-q", "-n", "auto", *quick, *arguments[1:])
    elif arguments[:1] == ["thorough"]:
        install(for_development=True)
        run(PYTHON, "-m", "pytest", *ON_TWO_CORES, "-m", "thorough", *arguments[1:])
    elif arguments == ["generate"]:
        install(for_development=True)
        generate()
    elif arguments == ["lint"]:
        lint()
    else:
        install(for_development=False)
        command = [str(SCRIPTS / "weaklink"), *arguments]
        if os.name != "nt":
            os.execv(command[0], command)
        signal.signal(signal.SIGINT, lambda *_: None)  # Ctrl-C is for the command to handle.
        sys.exit(subprocess.call(command))


if __name__ == "__main__":
    main(sys.argv[1:])
